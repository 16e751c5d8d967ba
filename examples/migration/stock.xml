<?xml version="1.0" encoding="UTF-8"?>
<!-- Counted in February. -->
<stock>
  <plant code='hornbeam' hardy='yes'>
    <name>Carpinus betulus</name>
    <height>0.8</height>
    <note>Keeps its leaves in winter.</note>
    <note>Takes clay &amp; shade.</note>
  </plant>
  <plant code='lime'>
    <name>Tilia &#215; europaea</name>
    <height>1.75</height>
  </plant>
</stock>
