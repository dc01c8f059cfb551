<instance format="XCSP3" type="CSP">
  <variables> <array id="x" size="[3]"> 0..3 </array> </variables>
  <constraints> <noOverlap> <origins> x[] </origins> <lengths> 2 2 1 </lengths> </noOverlap> </constraints>
</instance>
