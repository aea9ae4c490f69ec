# Paste this at https://api.slack.com/apps, under Create New App, From a manifest.
display_information:
  name: Catchflow
  description: Starts flows from messages, and answers for them.
features:
  bot_user:
    display_name: Catchflow
    always_online: true
  app_home:
    messages_tab_enabled: true
    messages_tab_read_only_enabled: false
oauth_config:
  scopes:
    bot:
      # ReceivedMessage
      - channels:history
      - groups:history
      - im:history
      - mpim:history
      # ReactionAdded
      - reactions:read
      # The details of the user in each event
      - users:read
      - users:read.email
      # SendMessage and SendRichMessage
      - chat:write
      - chat:write.public
      - chat:write.customize
      # GetChannelInfo
      - channels:read
      - groups:read
settings:
  socket_mode_enabled: true
  token_rotation_enabled: false
  event_subscriptions:
    bot_events:
      - message.channels
      - message.groups
      - message.im
      - message.mpim
      - reaction_added
      - tokens_revoked
      - app_uninstalled
  # ButtonClicked
  interactivity:
    is_enabled: true
