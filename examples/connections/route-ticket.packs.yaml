packs:
  Model:
    type: llm
    url: http://localhost:11434/v1
    model: llama3.2
    options: { temperature: 0 }
