// Ends with one sentence on a Node.js that is too old. It heads the command and npm start, so any Node.js must parse it.
(function () {
  var parts = process.versions.node.split(".").map(Number);
  if (Number(parts[0]) * 1000 + Number(parts[1]) >= 18019) return;
  console.error(
    "camstate needs Node.js 18.19 or later, but " + process.execPath + " is " + process.versions.node + ".",
  );
  process.exit(1);
})();
