/** The built-in themes are theme files like any other. `npm run generate:language` writes them out to `themes/`. */
export const BUILT_IN_THEMES: Readonly<Record<string, string>> = {
  dark: `<theme version="1">
  <colors background="#10151f" text="#eef2f8" accent="#6cc4ff" muted="#9aa7bb"/>
  <fonts title="sans" body="sans" code="mono"/>
</theme>`,
  light: `<theme version="1">
  <colors background="#ffffff" text="#171c26" accent="#1459d9" muted="#5a6576"/>
  <fonts title="sans" body="sans" code="mono"/>
</theme>`,
  paper: `<theme version="1">
  <colors background="#f8f3e8" text="#2b2520" accent="#a23a1d" muted="#6c6154"/>
  <fonts title="serif" body="serif" code="mono"/>
</theme>`,
};

/** This stands in for a theme that cannot be found, and supplies what a theme file without `extends` leaves out. */
export const DEFAULT_THEME = 'light';
