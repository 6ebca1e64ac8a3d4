<?xml version="1.0" encoding="UTF-8"?>
<!--
  Links each page of httpd's manual to its PDF, and to the book in its language.

  Copy this file to style/xsl/, and add two lines to common.xsl there:

    <xsl:include href="manual-pdf.xsl" />      beside the other includes
    <xsl:call-template name="pdf-links" />     in the template "langavail", after its </p>

  It links only to what the release's list names, so no link is dead. The list has the wording too.
-->
<xsl:stylesheet version="1.0"
                xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns="http://www.w3.org/1999/xhtml">

  <!-- The list that the release wrote: a URL, or a path from this file. -->
  <xsl:param name="pdf-list" select="'../../pdf/pdfs.list'" />

  <!-- Where a browser finds the release: a URL, or a path from the page. -->
  <xsl:param name="pdf-address" select="concat($path, '/pdf/')" />

  <xsl:variable name="pdf-languages" select="document(string($pdf-list))/pdfs/language" />

  <!-- $path, $metafile and $doclang are those of httpd's stylesheets. -->
  <xsl:template name="pdf-links">
    <xsl:variable name="page" select="concat($metafile/path, $metafile/basename)" />

    <xsl:for-each select="$pdf-languages[@code = $doclang]">
      <p class="pdf-links">
        <span><xsl:value-of select="concat(@label, ' ')" /></span>
        <xsl:for-each select="document[@page = $page] | book | downloads">
          <xsl:if test="position() != 1"> | </xsl:if>
          <a href="{$pdf-address}{@href}">
            <xsl:copy-of select="@type | @title" />
            <xsl:value-of select="." />
          </a>
        </xsl:for-each>
      </p>
    </xsl:for-each>
  </xsl:template>

</xsl:stylesheet>
