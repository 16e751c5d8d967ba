<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/shop">
    <table>
      <xsl:for-each select="product">
        <tr>
          <td><xsl:value-of select="title"/></td>
          <td><xsl:value-of select="maker"/></td>
          <td>
            <xsl:if test="variant">
              <ul><xsl:for-each select="variant"><li><xsl:value-of select="@label"/></li></xsl:for-each></ul>
            </xsl:if>
          </td>
        </tr>
      </xsl:for-each>
    </table>
  </xsl:template>
</xsl:stylesheet>
