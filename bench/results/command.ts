/** Each value that a run's recorded command gave a flag, as `--flag value` or `--flag=value`. */
export function flagValues(command: readonly string[], flag: string): string[] {
  const values: string[] = [];
  for (const [index, word] of command.entries()) {
    if (command[index - 1] === flag) values.push(word);
    else if (word.startsWith(`${flag}=`)) values.push(word.slice(flag.length + 1));
  }
  return values;
}
