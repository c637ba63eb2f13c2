import { command, usageError } from "../command.ts";

const SCRIPTS = new Map([
  [
    "bash",
    `_camstate() {
  mapfile -t COMPREPLY < <(camstate --complete "\${COMP_WORDS[@]:1:COMP_CWORD}")
  COMPREPLY=("\${COMPREPLY[@]%%:*}")
  [[ \${COMPREPLY[0]} != *= ]] || compopt -o nospace
}
complete -o default -F _camstate camstate
`,
  ],
  [
    "zsh",
    `#compdef camstate
_camstate() {
  local -a answers names values
  answers=(\${(f)"$(camstate --complete "\${(@)words[2,CURRENT]}")"})
  names=(\${(M)answers:#*=(|:*)})
  values=(\${answers:#*=(|:*)})
  _describe camstate values -- names -S '' || _files
}
if [[ $funcstack[1] == _camstate ]]; then _camstate "$@"; else compdef _camstate camstate; fi
`,
  ],
]);

export default command({
  name: "completion",
  summary: "Print a completion script for bash or zsh",
  operand: { name: "[SHELL]", missing: "" },
  options: {},
  examples: [
    ["completion bash >> ~/.bashrc", "Complete commands, flags, controls and values in bash"],
    ["completion zsh >> ~/.zshrc", "The same in zsh, after compinit"],
  ],
  async run({ operands: [shell = process.env["SHELL"]?.includes("zsh") ? "zsh" : "bash"] }, { out }) {
    const script = SCRIPTS.get(shell);
    if (!script) throw usageError(`there is no completion for ${shell}`, "Use bash or zsh.");
    out.write(script);
    return 0;
  },
});
