packs:
  Home: { type: mqtt, url: 'mqtt://localhost:1883', topics: [home/+/temperature] }
