- name: Ask for the host's architecture
  ansible.builtin.command:
    argv: [chroot, "{{ camstate_root or '/' }}", dpkg, --print-architecture]
  register: camstate_architecture
  check_mode: false
  changed_when: false

- name: Upload the Debian package
  ansible.builtin.copy:
    src: "{{ camstate_package | regex_replace('_ARCH\\.deb$', '_' ~ camstate_architecture.stdout ~ '.deb') }}"
    dest: "{{ camstate_scratch.path }}/camstate.deb"
    mode: "0644"
  check_mode: false
  diff: false
  changed_when: false

# By its files too, since two builds can have one version.
- name: Compare the Debian package with the one installed
  ansible.builtin.command:
    argv:
      - chroot
      - "{{ camstate_root or '/' }}"
      - sh
      - -c
      - |
        wanted=$(dpkg-deb --show --showformat 'installed ${Version}\n' "$0" && dpkg-deb --info "$0" md5sums) || exit
        present=$(dpkg-query --show --showformat '${db:Status-Status} ${Version}\n' camstate && dpkg-query --control-show camstate md5sums)
        [ "$wanted" = "$present" ] || echo differs
      - "{{ camstate_upload }}"
  register: camstate_comparison
  check_mode: false
  changed_when: camstate_comparison.stdout == 'differs'

# The lists of a new host are often too old to find nodejs with.
- name: Install the Debian package with apt
  ansible.builtin.command:
    argv:
      - chroot
      - "{{ camstate_root or '/' }}"
      - sh
      - -c
      - |
        put() { apt-get install --yes --reinstall --allow-downgrades -o DPkg::Lock::Timeout=120 "$0"; }
        put || { apt-get update && put; }
      - "{{ camstate_upload }}"
  environment:
    DEBIAN_FRONTEND: noninteractive
  when: camstate_comparison is changed and not ansible_check_mode
  changed_when: true
