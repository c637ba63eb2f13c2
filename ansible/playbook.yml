# ansible-playbook -i INVENTORY ansible/playbook.yml -e camstate_package=PACKAGE -e camstate_profiles=FOLDER
- name: Keep camera settings
  hosts: all
  become: true
  gather_facts: false
  roles:
    - camstate
