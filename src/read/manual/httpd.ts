// What is special to the documents of the Apache HTTP Server itself.
export const HTTPD = {
  /** That of newer manuals first. */
  emblems: ["images/httpd_logo.png", "images/feather.png"],
};
