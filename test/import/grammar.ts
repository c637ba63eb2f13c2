// Shell scripts from a seeded grammar. Everything in them can be decided, and every loop ends.
const NUMBERS = ["A", "B", "LEVEL"];
const CONTROLS = ["contrast", "saturation", "sharpness", "gamma", "zoom_absolute", "pan_absolute"];
const WORDS = ["day", "night", "dusk", "a/b", ".x", "", "two words", "it*"];
const PATTERNS = [
  "day",
  "d*",
  "*t",
  "?a?",
  "[a-d]*",
  "[!d]*",
  "*/*",
  '""',
  "*' '*",
  "night|dusk",
  '"it*"',
  "it\\*",
  "*",
];

export function scriptFor(seed: number): string {
  let state = seed * 2654435761 + 1;
  const below = (limit: number): number => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const pick = <T>(items: readonly T[]): T => items[below(items.length)];
  const oneOf = (...choices: (() => string)[]): string => pick(choices)();
  const digits = (): string => String(1 + below(90));
  const name = (): string => pick(NUMBERS);
  const functions: string[] = [];
  let loops = 0;

  const sum = (depth = 2): string =>
    depth === 0
      ? oneOf(
          digits,
          name,
          () => `$${name()}`,
          () => "list[1]",
          () => "${#list[@]}",
          () => pick(["0x1f", "010", "2#101"]),
        )
      : oneOf(
          () => sum(0),
          () => `${sum(depth - 1)} ${pick(["+", "-", "*", "&", "|", "<", "==", "&&", "||"])} ${sum(depth - 1)}`,
          () => `(${sum(depth - 1)}) ${pick(["/", "%", ">>"])} ${1 + below(7)}`,
          () => `(${sum(0)} > ${digits()} ? ${sum(depth - 1)} : -${digits()})`,
        );
  /** One word that expands to one number. */
  const number = (): string =>
    oneOf(
      digits,
      () => `$${name()}`,
      () => `"\${${name()}}"`,
      () => `$(( (${sum()}) % 1000 ))`,
      () => `\${${pick(["UNSET", "EMPTY", name()])}:-${number()}}`,
      () => `"\${UNSET-${digits()}}"`,
      () => `\${LATE:=${digits()}}`,
      () => `${digits()}\${${pick(["EMPTY", "UNSET", "A"])}${pick([":+", "+"])}5}`,
      () => `\${list[${pick(["0", "1", "-1", "A * 0"])}]}`,
      () => `\${table[${pick(["day", "night"])}]}`,
      () => pick(["${#MODE}", "${#list[@]}", "$#", "${!POINTER}", "${NODE##*o}", "${NODE#/dev/video}", "${NODE: -1}"]),
      () =>
        pick([
          "${PAIR%%:*}",
          "${PAIR##*:}",
          "${PAIR//:/}",
          "${PAIR/:*:/0}",
          "${PAIR:0:2}",
          "${NINES%9*}",
          "${NINES#*9}",
        ]),
      () => `$(${pick(["echo", "printf %s", "twice"])} ${number()})`,
      () => `\`expr ${digits()} \\* 2 + $${name()}\``,
    );
  const condition = (depth = 1): string =>
    oneOf(
      () => `[ ${number()} ${pick(["-eq", "-ne", "-lt", "-ge"])} ${number()} ]`,
      () => `[ ${pick(["-z", "-n", "! -z", ""])} "$${pick(["MODE", "EMPTY", "UNSET", "1"])}" ]`,
      () => `test "$MODE" ${pick(["=", "!="])} "${pick(WORDS)}" ${pick(["", "-a $A -gt 40", '-o -n "$EMPTY"'])}`,
      () =>
        `[[ $MODE ${pick(["==", "!="])} ${pick(PATTERNS).replace(/\|.*/, "")} ${pick(["", "&& $A -gt 40", "|| ! -v UNSET"])} ]]`,
      () => `[[ $${pick(["MODE", "A"])} =~ ${pick(["^[0-9]+$", "^(day|night)$", "a.$"])} ]]`,
      () => `(( ${sum()} ))`,
      () => pick(["true", "false", ":"]),
      () => (depth === 0 ? "false" : `{ ${pick(["", "! "])}${condition(0)} ${pick(["&&", "||"])} ${condition(0)}; }`),
    );
  const device = (): string =>
    pick(["-d 0", "-d $NODE", '--device="$NODE"', '-d"${nodes[1]}"', "-d /dev/video$((A & 1))"]);
  const setter = (): string =>
    oneOf(
      () => `v4l2-ctl ${device()} -c ${pick(CONTROLS)}=${number()}`,
      () =>
        `$CTL ${device()} \\\n  --set-ctrl=${pick(CONTROLS)}=${number()},'${pick(CONTROLS)}'=${number()} >/dev/null`,
      () => `put ${pick(CONTROLS)} ${number()}`,
      () => `each ${pick(CONTROLS)}=${number()} "${pick(CONTROLS)}=$A"`,
      () => `v4l2-ctl ${device()} "\${options[@]}" $FLAGS`,
      () => `eval 'v4l2-ctl -d 4 -c ${pick(CONTROLS)}=$${name()}'`,
      () => `B=${digits()} bash -c 'v4l2-ctl -d "$1" -c ${pick(CONTROLS)}=\${A:-7}$((B & 1))' sh $NODE`,
    );
  const simple = (): string =>
    oneOf(
      setter,
      setter,
      setter,
      () => `${name()}=${number()}`,
      () => `MODE='${pick(WORDS)}'`,
      () => pick([`((${name()}++))`, `let ${name()}+=3`, `: $(( B = (${sum()}) % 100 ))`, "export A", "unset LATE"]),
      () =>
        oneOf(
          () => `list+=(${number()})`,
          () => `list[1]=${number()}`,
          () => `table[day]=${number()}`,
          () => 'list=("${list[@]:1}" 4)',
        ),
      () => `options+=(-c ${pick(CONTROLS)}=${number()})`,
      () => `FLAGS="$FLAGS -c ${pick(CONTROLS)}=$${name()}"`,
      () => `IFS=: read -r A ${pick(["B _", "_ LEVEL"])} <<< "$PAIR"`,
      () => `set -- ${number()} ${number()}${pick(["", "; shift"])}`,
      () => (functions.length > 0 ? `${pick(functions)} ${number()}` : setter()),
    );
  const block = (depth: number, jumps: string[]): string =>
    Array.from({ length: 1 + below(3) }, () => statement(depth, jumps)).join(pick(["\n", "; "]));
  const statement = (depth: number, jumps: string[]): string => {
    const inner = (more: string[] = []): string => block(depth - 1, [...jumps, ...more]);
    const body = (): string => `do ${inner(["break", "continue"])}; done`;
    if (depth === 0) return below(8) === 0 && jumps.length > 0 ? `${condition()} && ${pick(jumps)}` : simple();
    const counter = `n${loops++}`;
    return oneOf(
      simple,
      simple,
      () =>
        `if ${condition()}; then ${inner()}; ${pick(["", `elif ${condition()}; then ${inner()}; `])}else ${inner()}; fi`,
      () => `${condition()} ${pick(["&&", "||"])} { ${inner()}; }${pick(["", ` || ${setter()}`])}`,
      () =>
        `case $MODE in ${pick(PATTERNS)}) ${inner()} ${pick([";;", ";&", ";;&"])} ${pick(PATTERNS)}) ${inner()} ;; esac`,
      () =>
        `for ${name()} in ${pick(["1 2", "{3..5}", "$(seq 2 4 9)", '"${list[@]:0:2}"', "${!nodes[@]}", "1{0,5}", "$EMPTY"])}; ${body()}`,
      () => `for NODE in ${pick(['"${nodes[@]}"', "/dev/video{0,2}"])}; ${body()}`,
      () => `for ((${counter} = 0; ${counter} < 2; ${counter}++)); ${body()}`,
      () =>
        `${counter}=0; ${pick([`while (( ${counter}++ < 2 ))`, `until [ $((${counter} += 1)) -gt 2 ]`])}; ${body()}`,
      () => `printf '%s %s\\n' gamma ${number()} contrast 3 | while read -r key value; do put $key $value; B=1; done`,
      () => `{ while IFS== read key value; do put "$key" "$value"; done <<END\nsharpness=$A\nEND\n}`,
      () => `( ${block(depth - 1, ["exit", "exit 1"])} )`,
    );
  };

  const lines = [
    "#!/bin/bash",
    `A=${digits()} B=${digits()} LEVEL=${digits()} EMPTY= MODE='${pick(WORDS)}' POINTER=B PAIR=12:34:56 NINES=91929`,
    'NODE=/dev/video2 CTL="command v4l2-ctl"',
    "list=(5 6 7); nodes=(/dev/video0 /dev/video6); options=(-c tilt_absolute=2); declare -A table=([day]=1 [night]=$A)",
    'put() { v4l2-ctl -d "$NODE" -c "$1=$2"; }',
    'each() { while [ $# -gt 0 ]; do put "${1%=*}" "${1#*=}"; shift; done; }',
    "twice() { local A=$1; echo $((A * 2 % 1000)); }",
    "put sharpness 1",
  ];
  for (let count = below(3); count > 0; count--) {
    lines.push(`step${count}() { local ${name()}=\${1:-9}; ${block(1, ["return", "return 1"])}; }`);
    functions.push(`step${count}`);
  }
  if (below(8) === 0) lines.push(`${setter()}; set -e`);
  return [...lines, setter(), block(2, ["exit"]), block(2, []), setter(), ""].join("\n");
}
