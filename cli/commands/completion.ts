import { command, usageError } from "../command.ts";

// yargs shapes its answers by $SHELL, which names the login shell and not the one that is asking.
const SCRIPTS = new Map([
  [
    "bash",
    `_camstate() {
  local IFS=$'\\n' word=\${COMP_WORDS[COMP_CWORD]}
  COMPREPLY=($(compgen -W "$(SHELL=bash ZSH_NAME= camstate --get-yargs-completions "\${COMP_WORDS[@]:1:COMP_CWORD}")" -- "$word"))
}
complete -o default -F _camstate camstate
`,
  ],
  [
    "zsh",
    `#compdef camstate
_camstate() {
  local -a answers
  answers=(\${(f)"$(SHELL=zsh camstate --get-yargs-completions "\${(@)words[2,CURRENT]}")"})
  _describe camstate answers || _files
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
    ["completion bash >> ~/.bashrc", "Complete commands and flags in bash"],
    ["completion zsh >> ~/.zshrc", "The same in zsh, after compinit"],
  ],
  async run({ operands: [shell = process.env["SHELL"]?.includes("zsh") ? "zsh" : "bash"] }, { out }) {
    const script = SCRIPTS.get(shell);
    if (!script) throw usageError(`there is no completion for ${shell}`, "Use bash or zsh.");
    out.write(script);
    return 0;
  },
});
