<!-- The tour's own theme: the dark one, with a backdrop, a footer and slide numbers. -->
<theme version="1" extends="dark">
  <colors background="#090c15"/>
  <background>images/backdrop.jpg</background>
  <footer>p3d-player</footer>
  <slide_numbers>on</slide_numbers>
</theme>
