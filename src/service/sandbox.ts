/** The settings of every unit that runs Node.js. */
export const SANDBOX = `SyslogIdentifier=camstate
StateDirectory=camstate
UMask=0027
# It reads Node.js, camstate and the profiles wherever they are, and writes only to its state folder.
CapabilityBoundingSet=CAP_DAC_READ_SEARCH
ProtectSystem=strict
ProtectHome=read-only
ReadOnlyPaths=/dev /run
DevicePolicy=closed
DeviceAllow=char-video4linux rw
SupplementaryGroups=video
PrivateNetwork=yes
IPAddressDeny=any
RestrictAddressFamilies=none
NoNewPrivileges=yes
LockPersonality=yes
PrivateIPC=yes
PrivateMounts=yes
ProtectControlGroups=yes
ProtectHostname=yes
ProtectKernelLogs=yes
ProtectKernelModules=yes
ProtectKernelTunables=yes
ProtectProc=invisible
RestrictNamespaces=yes
RestrictRealtime=yes
RestrictSUIDSGID=yes
# No MemoryDenyWriteExecute=, since V8 compiles to writable memory.
SystemCallFilter=@system-service
SystemCallFilter=~@privileged @resources
SystemCallErrorNumber=EPERM`;
