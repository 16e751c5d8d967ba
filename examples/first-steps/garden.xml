<?xml version="1.0"?>
<!DOCTYPE garden SYSTEM "garden.dtd">
<garden name='Allotment 12'>
  <bed name='North'>
    <plant month='march'>Hornbeam</plant>
    <!-- slugs took the first sowing -->
    <plant month='may'>Runner bean</plant>
  </bed>
  <bed name='South'>
    <plant month='may'>Squash</plant>
  </bed>
</garden>
