<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="en">
  <id>urn:example:hedge-notes</id>
  <title>Notes from the hedge</title>
  <subtitle>What was planted, laid and trimmed</subtitle>
  <updated>2025-03-09T08:00:00Z</updated>
  <author><name>The gardeners</name></author>
  <entry>
    <id>urn:example:hedge-notes:1</id>
    <title>Bare roots have come</title>
    <updated>2025-02-11T16:30:00Z</updated>
    <link href="https://example.org/notes/bare-roots"/>
    <category term="planting"/>
    <summary type="html">Forty hornbeams &amp;amp; twelve &lt;i&gt;limes&lt;/i&gt; are heeled in.</summary>
  </entry>
  <entry>
    <id>urn:example:hedge-notes:2</id>
    <title>Tying in the first tier</title>
    <updated>2025-03-09T08:00:00Z</updated>
    <link href="https://example.org/notes/first-tier"/>
    <content type="xhtml">
      <div xmlns="http://www.w3.org/1999/xhtml">
        <p>Bend the shoots while they are <em>still green</em>.</p>
        <ul><li>Soft twine</li><li>One cane to a tier</li></ul>
      </div>
    </content>
  </entry>
</feed>
