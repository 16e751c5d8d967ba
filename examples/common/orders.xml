<orders>
  <order id="A17" date="2025-02-03" paid="yes">
    <customer>Mill Lane Allotments</customer>
    <line quantity="40" price="1.15">Hornbeam, bare root</line>
    <line price="12.90">Twine, 3" spool</line>
  </order>
  <order id="A18" date="2025-02-05">
    <customer>=Priory Garden=</customer>
    <line quantity="12" price="18.30">Lime, feathered</line>
  </order>
</orders>
