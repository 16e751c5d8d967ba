<?xml version="1.0" encoding="UTF-8"?>
<article xmlns:mml="http://www.w3.org/1998/Math/MathML" xmlns:xlink="http://www.w3.org/1999/xlink" dtd-version="1.2">
  <front>
    <article-meta>
      <title-group><article-title>The growth of pleached <italic>Tilia</italic></article-title></title-group>
      <contrib-group>
        <contrib><collab>The gardeners</collab><xref ref-type="aff" rid="garden"/></contrib>
        <aff id="garden"><label>1</label>An example garden</aff>
      </contrib-group>
      <abstract><p>This article is made up, to show the converter.</p></abstract>
    </article-meta>
  </front>
  <body>
    <sec id="method">
      <title>Method</title>
      <p>Shoots were tied in as before <xref ref-type="bibr" rid="guide"/>, and their mean length is
        <disp-formula><label>(1)</label><mml:math><mml:mfrac><mml:mfenced><mml:mi>a</mml:mi><mml:mi>b</mml:mi></mml:mfenced><mml:mn>2</mml:mn></mml:mfrac></mml:math></disp-formula>
        for each tier of <xref ref-type="table" rid="lengths"/>.</p>
      <table-wrap id="lengths">
        <label>Table 1</label>
        <caption><p>Lengths in centimetres.</p></caption>
        <table><thead><tr><th colspan="2">Tier</th></tr></thead><tbody><tr><td>41</td><td>38</td></tr></tbody></table>
      </table-wrap>
      <fig><label>Figure 1</label><caption><p>The frame.</p></caption><graphic xlink:href="frame.png"><alt-text>Four tiers</alt-text></graphic></fig>
    </sec>
  </body>
  <back>
    <ref-list>
      <ref id="guide">
        <element-citation><collab>The gardeners</collab><source>Trees on Frames</source><year>2025</year><fpage>3</fpage><lpage>9</lpage></element-citation>
      </ref>
    </ref-list>
  </back>
</article>
