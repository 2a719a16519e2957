const MAX_ANSWERS = 256;

/** A pure function of one value that remembers its latest answers. */
export function memoised<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const answers = new Map<Key, Value>();
  return (key) => {
    const answer = answers.getOrInsertComputed(key, compute);
    if (answers.size > MAX_ANSWERS) answers.delete(answers.keys().next().value!);
    return answer;
  };
}
