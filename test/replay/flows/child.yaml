name: child
results: [done]
do:
  - { exit: done, output: '{{ Input }}' }
