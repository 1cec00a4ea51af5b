<theme version="1">
  <colors background="#ffffff" text="#171c26" accent="#1459d9" muted="#5a6576"/>
  <fonts title="sans" body="sans" code="mono"/>
</theme>
