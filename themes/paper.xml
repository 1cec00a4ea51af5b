<theme version="1">
  <colors background="#f8f3e8" text="#2b2520" accent="#a23a1d" muted="#6c6154"/>
  <fonts title="serif" body="serif" code="mono"/>
</theme>
