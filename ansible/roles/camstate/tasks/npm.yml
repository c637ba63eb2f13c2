- name: Compare the package with the one installed
  ansible.builtin.copy:
    src: "{{ camstate_package }}"
    dest: "{{ camstate_receipt }}"
    mode: "0644"
  check_mode: true
  diff: false
  register: camstate_release

- name: Install the package
  when: camstate_release is changed and not ansible_check_mode
  block:
    - name: Upload the package
      ansible.builtin.copy:
        src: "{{ camstate_package }}"
        dest: "{{ camstate_scratch.path }}/camstate.tgz"
        mode: "0644"
      diff: false

    # The package is built, and koffi comes prebuilt, so nothing needs to run as root.
    - name: Install the package with npm
      ansible.builtin.command:
        argv:
          - npm
          - install
          - --global
          - --engine-strict
          - --ignore-scripts
          - --no-audit
          - --no-fund
          - --prefix={{ camstate_root }}{{ camstate_prefix }}
          - "{{ camstate_scratch.path }}/camstate.tgz"
      changed_when: true

    # Last, so that a failed install is tried again.
    - name: Record the package as installed
      ansible.builtin.copy:
        src: "{{ camstate_scratch.path }}/camstate.tgz"
        remote_src: true
        dest: "{{ camstate_receipt }}"
        mode: "0644"
      diff: false
