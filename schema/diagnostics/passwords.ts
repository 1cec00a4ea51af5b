/** The part after the user name, or all of the part before `@` if there is no colon, as with an access token. */
const PASSWORD = /(?<=https?:\/\/)([^\s/:@]*:)?([^\s/?#]+)(?=@)/gi;

/**
 * Hides the password of each web address in a text that is about to be shown or logged. With `keepLength`, the rest of
 * the text stays in its columns.
 */
export function withoutPasswords(text: string, keepLength = false): string {
  return text.replace(
    PASSWORD,
    (_, user: string | undefined, password: string) => (user ?? '') + '*'.repeat(keepLength ? password.length : 3),
  );
}
