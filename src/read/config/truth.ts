/** Whether a condition holds. It is `maybe` if only the running server could tell. */
export type Truth = "yes" | "no" | "maybe";

export function not(truth: Truth): Truth {
  return ({ yes: "no", no: "yes", maybe: "maybe" } as const)[truth];
}

export function both(one: Truth, other: Truth): Truth {
  return one === "yes" || other === "no" ? other : one;
}
