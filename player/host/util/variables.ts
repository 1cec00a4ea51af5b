/** A set of environment variables, such as `process.env`. */
export type Variables = Readonly<Record<string, string | undefined>>;
