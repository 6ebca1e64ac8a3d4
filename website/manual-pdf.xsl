<?xml version="1.0" encoding="UTF-8"?>
<!--
  Links each page of httpd's manual to its PDF, and to the book in the reader's language.

  Copy this file to style/xsl/, and add two lines to common.xsl there:

    <xsl:include href="manual-pdf.xsl" />      beside the other includes
    <xsl:call-template name="pdf-links" />     in the template "langavail", after its </p>

  It links only to what the release's list names, so no link is dead. The list has the wording too.
-->
<xsl:stylesheet version="1.0"
                xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns="http://www.w3.org/1999/xhtml">

  <!-- The list that the release wrote: a URL, or a path from this file. If this is empty, the list
       is looked for in the folder "pdf" beside the manual, and then in one inside the manual. -->
  <xsl:param name="pdf-list" select="''" />

  <!-- Where a browser finds the release: a URL, or a path from the page. -->
  <xsl:param name="pdf-address" select="concat($path, '/pdf/')" />

  <!-- $path, $metafile and $doclang are those of httpd's stylesheets. -->
  <xsl:template name="pdf-links">
    <xsl:variable name="first-place">
      <xsl:value-of select="$pdf-list" />
      <xsl:if test="not(string($pdf-list))">../../../pdf/pdfs.list</xsl:if>
    </xsl:variable>
    <!-- Each list is read into a variable. Anywhere else, Xalan would count the path from the
         stylesheet that includes this one. -->
    <xsl:variable name="list" select="document(string($first-place))/pdfs" />
    <xsl:apply-templates mode="pdf-links" select="$list" />
    <xsl:if test="not($list or string($pdf-list))">
      <xsl:variable name="list-inside" select="document('../../pdf/pdfs.list')/pdfs" />
      <xsl:apply-templates mode="pdf-links" select="$list-inside" />
    </xsl:if>
  </xsl:template>

  <xsl:template match="pdfs" mode="pdf-links">
    <xsl:variable name="page" select="concat($metafile/path, $metafile/basename)" />
    <xsl:variable name="folder">
      <xsl:value-of select="$pdf-address" />
      <xsl:if test="string($pdf-address) and substring($pdf-address, string-length($pdf-address)) != '/'">
        <xsl:text>/</xsl:text>
      </xsl:if>
    </xsl:variable>
    <!-- Only a path from the page keeps the language of the page's own address, as in /manual/de/.
         Any other address may also be that of a server which cannot negotiate. -->
    <xsl:variable name="keeps-language" select="not(starts-with($folder, '/') or contains($folder, ':'))" />

    <xsl:for-each select="language[@code = $doclang]">
      <p class="pdf-links">
        <span><xsl:value-of select="concat(@label, ' ')" /></span>
        <xsl:for-each select="document[@page = $page] | book | downloads">
          <xsl:if test="position() != 1"> | </xsl:if>
          <a href="{$folder}{@href}">
            <xsl:copy-of select="@type" />
            <xsl:choose>
              <xsl:when test="@negotiated and $keeps-language">
                <xsl:attribute name="href"><xsl:value-of select="concat($folder, @negotiated)" /></xsl:attribute>
              </xsl:when>
              <!-- The title gives the size, which is known only for one language's file. -->
              <xsl:otherwise><xsl:copy-of select="@title" /></xsl:otherwise>
            </xsl:choose>
            <xsl:value-of select="." />
          </a>
        </xsl:for-each>
      </p>
    </xsl:for-each>
  </xsl:template>

</xsl:stylesheet>
