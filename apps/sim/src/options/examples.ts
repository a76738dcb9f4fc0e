/** The examples below a command's help. Each is a command line, less the word `polarkit`. */
export function examples(...commandLines: string[]): string {
  return `\nExamples:\n${commandLines.map((line) => `  polarkit ${line}`).join('\n')}`;
}
