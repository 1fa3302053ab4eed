- name: Manual
  href: docs/
- name: API
  href: api/
  topicHref: api/index.md
- name: Playground
  href: playground/index.html
