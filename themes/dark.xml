<theme version="1">
  <colors background="#10151f" text="#eef2f8" accent="#6cc4ff" muted="#9aa7bb"/>
  <fonts title="sans" body="sans" code="mono"/>
</theme>
