SELECT pg_catalog.set_config('search_path', '', false);
CREATE TABLE public.actions (
    seq bigint NOT NULL,
    id text NOT NULL COLLATE pg_catalog."C",
    run_id text NOT NULL COLLATE pg_catalog."C",
    flow_key text NOT NULL COLLATE pg_catalog."C",
    step_key text NOT NULL COLLATE pg_catalog."C",
    pack_key text NOT NULL COLLATE pg_catalog."C",
    name_key text NOT NULL COLLATE pg_catalog."C",
    labels text NOT NULL,
    kind_key text COLLATE pg_catalog."C",
    state text NOT NULL COLLATE pg_catalog."C",
    cause_time bigint NOT NULL,
    cause_position bigint NOT NULL,
    cause_kind text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    updated_at bigint NOT NULL,
    deadline bigint,
    result_position bigint,
    data text NOT NULL,
    input text NOT NULL
);
ALTER TABLE public.actions ALTER COLUMN seq ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.actions_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.datastore (
    key text NOT NULL COLLATE pg_catalog."C",
    updated_at bigint NOT NULL,
    size integer NOT NULL,
    data text NOT NULL,
    value bytea NOT NULL
);
CREATE TABLE public.event_notes (
    id bigint NOT NULL,
    "position" bigint NOT NULL,
    data text NOT NULL
);
ALTER TABLE public.event_notes ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.event_notes_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.events (
    "position" bigint NOT NULL,
    "time" bigint NOT NULL,
    pack_key text COLLATE pg_catalog."C",
    topic text COLLATE pg_catalog."C",
    size integer NOT NULL,
    data text NOT NULL,
    payload text
);
CREATE TABLE public.flow_versions (
    id text NOT NULL COLLATE pg_catalog."C",
    flow_key text NOT NULL COLLATE pg_catalog."C",
    live_after bigint NOT NULL,
    live_until bigint,
    created_at bigint NOT NULL,
    retired_at bigint,
    compiled text NOT NULL,
    document text NOT NULL,
    source text NOT NULL
);
CREATE TABLE public.idempotency_keys (
    key text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    answer text NOT NULL
);
CREATE TABLE public.laps (
    origin text NOT NULL COLLATE pg_catalog."C",
    count bigint NOT NULL,
    paced_at bigint NOT NULL,
    updated_at bigint NOT NULL
);
CREATE TABLE public.leases (
    name text NOT NULL COLLATE pg_catalog."C",
    holder text NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.log_head (
    "position" bigint NOT NULL,
    "time" bigint NOT NULL,
    catalog text NOT NULL
);
CREATE TABLE public.migrations (
    number integer NOT NULL,
    applied_at bigint NOT NULL
);
CREATE TABLE public.outbox (
    id bigint NOT NULL,
    run_id text NOT NULL COLLATE pg_catalog."C",
    flow_key text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    "position" bigint NOT NULL,
    created_at bigint NOT NULL,
    not_before bigint NOT NULL,
    delivered_at bigint,
    data text
);
ALTER TABLE public.outbox ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.outbox_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.packs (
    key text NOT NULL COLLATE pg_catalog."C",
    last_seen bigint NOT NULL,
    data text NOT NULL
);
CREATE TABLE public.run_history (
    id bigint NOT NULL,
    run_id text NOT NULL COLLATE pg_catalog."C",
    "time" bigint NOT NULL,
    event_position bigint,
    data text NOT NULL
);
ALTER TABLE public.run_history ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.run_history_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.run_turns (
    run_id text NOT NULL COLLATE pg_catalog."C",
    turn bigint NOT NULL,
    reply text NOT NULL
);
CREATE TABLE public.run_values (
    run_id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    value text NOT NULL
);
CREATE TABLE public.runs (
    seq bigint NOT NULL,
    id text NOT NULL COLLATE pg_catalog."C",
    flow_key text NOT NULL COLLATE pg_catalog."C",
    version_id text NOT NULL COLLATE pg_catalog."C",
    status text NOT NULL COLLATE pg_catalog."C",
    flow_status_key text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    ended_at bigint,
    parent_id text COLLATE pg_catalog."C",
    root_id text COLLATE pg_catalog."C",
    concurrency_key text COLLATE pg_catalog."C",
    data text NOT NULL
);
ALTER TABLE public.runs ALTER COLUMN seq ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.runs_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.temporal_home (
    namespace_id text NOT NULL
);
CREATE TABLE public.wait_shapes (
    key text NOT NULL COLLATE pg_catalog."C",
    data text NOT NULL
);
CREATE TABLE public.waits (
    run_id text NOT NULL COLLATE pg_catalog."C",
    wait bigint NOT NULL,
    match_key text COLLATE pg_catalog."C",
    data text NOT NULL
);
INSERT INTO public.actions OVERRIDING SYSTEM VALUE VALUES (1, 'mxxgmez7d0ad2128a4c9', 'release-mxxgmdifb6970a231568', 'release', 'build', 'Ci', 'Build', '[]', 'release","build","Ci","Build","[]', 'PENDING', 1797868728762, 1, 'start', 1797868730641, 1797868730893, NULL, NULL, '{"packName":"Ci","name":"Build","packLabels":[],"stepId":"build","wait":1,"attempt":1,"context":[["branch","taken"]],"cause":{"position":1,"time":1797868728762},"trigger":1,"id":"mxxgmez7d0ad2128a4c9","runId":"release-mxxgmdifb6970a231568","flow":"release","lineage":{"origin":"1","flows":["release"]},"states":[{"value":"NEW","time":1797868730641},{"value":"PENDING","time":1797868730893}]}', 'null');
INSERT INTO public.actions OVERRIDING SYSTEM VALUE VALUES (2, 'mxxgmgdi6fe78c47c479', 'release-mxxgmf9jf52a43c4a5f2', 'release', 'build', 'Ci', 'Build', '[]', 'release","build","Ci","Build","[]', 'NEW', 1797868731073, 3, 'start', 1797868732454, 1797868732454, NULL, NULL, '{"packName":"Ci","name":"Build","packLabels":[],"stepId":"build","wait":1,"attempt":1,"context":[["branch","untaken"]],"cause":{"position":3,"time":1797868731073},"trigger":3,"id":"mxxgmgdi6fe78c47c479","runId":"release-mxxgmf9jf52a43c4a5f2","flow":"release","lineage":{"origin":"3","flows":["release"]},"states":[{"value":"NEW","time":1797868732454}]}', 'null');
INSERT INTO public.datastore VALUES ('target', 1797868727661, 10, '{"key":"target","description":"","contentType":"text/plain;charset=UTF-8"}', '\x70726f64756374696f6e');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (1, 1, '{"position":1,"flow":"release","type":"started","runId":"release-mxxgmdifb6970a231568"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (2, 3, '{"position":3,"flow":"release","type":"started","runId":"release-mxxgmf9jf52a43c4a5f2"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (3, 8, '{"position":8,"type":"woke","flow":"tally","runId":"tally-mxxgmfjb58c908bce8fd"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (4, 9, '{"position":9,"type":"woke","flow":"tally","runId":"tally-mxxgmfjb58c908bce8fd"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (5, 10, '{"position":10,"type":"woke","flow":"tally","runId":"tally-mxxgmfjb58c908bce8fd"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (6, 11, '{"position":11,"type":"woke","flow":"tally","runId":"tally-mxxgmfjb58c908bce8fd"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (7, 12, '{"position":12,"type":"woke","flow":"tally","runId":"tally-mxxgmfjb58c908bce8fd"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (8, 13, '{"position":13,"type":"woke","flow":"tally","runId":"tally-mxxgmfjb58c908bce8fd"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (9, 14, '{"position":14,"type":"woke","flow":"tally","runId":"tally-mxxgmfjb58c908bce8fd"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (10, 15, '{"position":15,"type":"woke","flow":"tally","runId":"tally-mxxgmfjb58c908bce8fd"}');
INSERT INTO public.events VALUES (1, 1797868728762, 'Ci', 'Ci","Pushed', 7, '{"kind":"event","pack":{"id":"Ci","name":"Ci","labels":[]},"name":"Pushed"}', '"taken"');
INSERT INTO public.events VALUES (3, 1797868731073, 'Ci', 'Ci","Pushed', 9, '{"kind":"event","pack":{"id":"Ci","name":"Ci","labels":[]},"name":"Pushed"}', '"untaken"');
INSERT INTO public.events VALUES (8, 1797868732894, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"1"');
INSERT INTO public.events VALUES (9, 1797868734495, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"2"');
INSERT INTO public.events VALUES (10, 1797868736346, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"3"');
INSERT INTO public.events VALUES (11, 1797868738329, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"4"');
INSERT INTO public.events VALUES (12, 1797868739193, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"5"');
INSERT INTO public.events VALUES (13, 1797868741277, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"6"');
INSERT INTO public.events VALUES (14, 1797868742176, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"7"');
INSERT INTO public.events VALUES (15, 1797868743230, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"8"');
INSERT INTO public.flow_versions VALUES ('74b5dbd0-ee9a-474f-adf2-832b0d90a033', 'release', 0, NULL, 1797868727873, NULL, '{"kind":"steps","name":"release","steps":[{"id":"build","event":{"packName":"Ci","name":"Pushed","context":[["branch","{{ Event.Payload }}"]]},"command":{"packName":"Ci","name":"Build"}},{"id":"step-2","anonymous":true,"dependsOn":["build"],"event":{"packName":"Ci","name":"Built"},"command":{"packName":"Ci","name":"Ship","input":"\"{{ Context.branch }} to {{ datastore(''target'') }}\""}}]}', '{"name":"release","steps":[{"id":"build","event":{"name":"Pushed","packName":"Ci"},"context":{"branch":"{{ Event.Payload }}"},"command":{"name":"Build","packName":"Ci","input":null}},{"dependsOn":["build"],"event":{"name":"Built","packName":"Ci"},"command":{"name":"Ship","packName":"Ci","input":"{{ Context.branch }} to {{ datastore(''target'') }}"}}]}', '"\nname: release\nsteps:\n  - id: build\n    event: { packName: Ci, name: Pushed }\n    context: { branch: \"{{ Event.Payload }}\" }\n    command: { packName: Ci, name: Build }\n  - dependsOn: [build]\n    event: { packName: Ci, name: Built }\n    command: { packName: Ci, name: Ship, input: \"{{ Context.branch }} to {{ datastore(''target'') }}\" }"');
INSERT INTO public.flow_versions VALUES ('96092a53-c18c-4d80-8166-76438b748c7b', 'inner', 0, NULL, 1797868728189, NULL, '{"kind":"script","name":"inner","triggers":[],"body":[{"node":0,"line":4,"type":"do","body":[{"node":1,"line":5,"type":"catch","pattern":{"packName":"Chat","name":"Reply","match":[["thread","{{ Input }}"]]}}],"expire":{"after":1576800000000}},{"node":2,"line":7,"type":"exit","result":"done","output":"\"{{ Event.Payload.word }}\""}]}', '{"name":"inner","do":[{"do":[{"catch":{"packName":"Chat","name":"Reply","match":{"thread":"{{ Input }}"}}}],"expire":"18250d"},{"exit":"done","output":"{{ Event.Payload.word }}"}]}', '"\nname: inner\ndo:\n  - do:\n      - catch: { packName: Chat, name: Reply, match: { thread: \"{{ Input }}\" } }\n    expire: 18250d\n  - exit: done\n    output: \"{{ Event.Payload.word }}\""');
INSERT INTO public.flow_versions VALUES ('0d5308fb-103a-4c97-92a6-d8bb3ae1f59d', 'outer', 0, NULL, 1797868728513, NULL, '{"kind":"script","name":"outer","triggers":[],"body":[{"node":0,"line":4,"type":"chain","chain":{"flow":"middle","input":"\"{{ Input }}\""},"as":"child"},{"node":1,"line":6,"type":"exit","result":"done","output":"\"outer {{ child.Output }}\""}]}', '{"name":"outer","do":[{"chain":{"flow":"middle","input":"{{ Input }}"},"as":"child"},{"exit":"done","output":"outer {{ child.Output }}"}]}', '"\nname: outer\ndo:\n  - chain: { flow: middle, input: \"{{ Input }}\" }\n    as: child\n  - exit: done\n    output: \"outer {{ child.Output }}\""');
INSERT INTO public.flow_versions VALUES ('b7afaa8d-3023-4678-ab42-0e95afb0b0ec', 'tally', 0, NULL, 1797868728705, NULL, '{"kind":"script","name":"tally","concurrency":{"key":"only","mode":"queue"},"triggers":[],"body":[{"node":0,"line":5,"type":"state","label":"next"},{"node":1,"line":6,"type":"catch","pattern":{"packName":"Chat","name":"Count"}},{"node":2,"line":7,"type":"if","condition":"{{ Event.Payload == ''stop'' }}","then":[{"node":3,"line":8,"type":"exit","result":"done","output":"\"{{ Context.last }}\""}]},{"node":4,"line":9,"type":"context","entries":[["last","{{ Event.Payload }}"]]},{"node":5,"line":10,"type":"jump","label":"next"}]}', '{"name":"tally","concurrency":{"key":"only","mode":"queue"},"do":[{"state":"next"},{"catch":{"packName":"Chat","name":"Count"}},{"if":"{{ Event.Payload == ''stop'' }}","then":[{"exit":"done","output":"{{ Context.last }}"}]},{"context":{"last":"{{ Event.Payload }}"}},{"jump":"next"}]}', '"\nname: tally\nconcurrency: { key: only, mode: queue }\ndo:\n  - state: next\n  - catch: { packName: Chat, name: Count }\n  - if: \"{{ Event.Payload == ''stop'' }}\"\n    then: [{ exit: done, output: \"{{ Context.last }}\" }]\n  - context: { last: \"{{ Event.Payload }}\" }\n  - jump: next"');
INSERT INTO public.flow_versions VALUES ('bfdc9559-a99c-4db2-bcd0-ce4c3a1e1df9', 'middle', 0, 15, 1797868728333, 1797868744049, '{"kind":"script","name":"middle","triggers":[],"body":[{"node":0,"line":4,"type":"chain","chain":{"flow":"inner","input":"\"{{ Input }}\""},"as":"child"},{"node":1,"line":6,"type":"exit","result":"done","output":"\"middle {{ child.Output }}\""}]}', '{"name":"middle","do":[{"chain":{"flow":"inner","input":"{{ Input }}"},"as":"child"},{"exit":"done","output":"middle {{ child.Output }}"}]}', '"\nname: middle\ndo:\n  - chain: { flow: inner, input: \"{{ Input }}\" }\n    as: child\n  - exit: done\n    output: \"middle {{ child.Output }}\""');
INSERT INTO public.log_head VALUES (15, 1797868743689, '534c3a7c-b836-46cf-8a4a-8dec22f6b8a8');
INSERT INTO public.migrations VALUES (1, 1797868712019);
INSERT INTO public.packs VALUES ('Ci', 1797868731073, '{"id":"Ci","name":"Ci","labels":[],"commands":[],"events":[],"links":[]}');
INSERT INTO public.packs VALUES ('Chat', 1797868743230, '{"id":"Chat","name":"Chat","labels":[],"commands":[],"events":[],"links":[]}');
INSERT INTO public.packs VALUES ('Console', 1797868743431, '{"id":"Console","name":"Console","labels":[],"commands":[{"name":"Print","events":["Printed"]}],"events":[{"name":"KeyDown","links":[]},{"name":"KeyUp","links":[]},{"name":"MouseDown","links":[]},{"name":"MouseUp","links":[]},{"name":"Click","links":[]},{"name":"*","links":[]},{"name":"Printed","links":[]}],"links":[]}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (1, 'release-mxxgmdifb6970a231568', 1797868730641, 1, '{"type":"started","message":"Started by Ci.Pushed","event":1,"time":1797868730641}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (2, 'release-mxxgmdifb6970a231568', 1797868730641, NULL, '{"type":"command","message":"Ci.Build","actionId":"mxxgmez7d0ad2128a4c9","time":1797868730641,"step":"build"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (3, 'release-mxxgmf9jf52a43c4a5f2', 1797868732454, 3, '{"type":"started","message":"Started by Ci.Pushed","event":3,"time":1797868732454}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (4, 'release-mxxgmf9jf52a43c4a5f2', 1797868732454, NULL, '{"type":"command","message":"Ci.Build","actionId":"mxxgmgdi6fe78c47c479","time":1797868732454,"step":"build"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (5, 'outer-mxxgmffz7c5fabe52725', 1797868732619, NULL, '{"type":"started","message":"Started","time":1797868732619}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (6, 'outer-mxxgmffz7c5fabe52725', 1797868732619, NULL, '{"type":"chain","message":"chain middle","childId":"middle-mxxgmgjg4603de950fb8","time":1797868732619,"step":"statement-1","line":4}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (7, 'tally-mxxgmfjb58c908bce8fd', 1797868733118, NULL, '{"type":"started","message":"Started","time":1797868733118}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (8, 'tally-mxxgmfjb58c908bce8fd', 1797868733118, 8, '{"type":"caught","message":"Chat.Count","event":8,"time":1797868733118,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (9, 'tally-mxxgmfjb58c908bce8fd', 1797868733118, NULL, '{"type":"jump","message":"jump next","time":1797868733118,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (10, 'middle-mxxgmgjg4603de950fb8', 1797868735147, NULL, '{"type":"started","message":"Started","time":1797868735147}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (11, 'middle-mxxgmgjg4603de950fb8', 1797868735147, NULL, '{"type":"chain","message":"chain inner","childId":"inner-mxxgmifyc917e0bb6a0e","time":1797868735147,"step":"statement-1","line":4}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (12, 'tally-mxxgmfjb58c908bce8fd', 1797868735443, 9, '{"type":"caught","message":"Chat.Count","event":9,"time":1797868735443,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (13, 'tally-mxxgmfjb58c908bce8fd', 1797868735443, NULL, '{"type":"jump","message":"jump next","time":1797868735443,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (14, 'inner-mxxgmifyc917e0bb6a0e', 1797868737166, NULL, '{"type":"started","message":"Started","time":1797868737166}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (15, 'tally-mxxgmfjb58c908bce8fd', 1797868737706, 10, '{"type":"caught","message":"Chat.Count","event":10,"time":1797868737706,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (16, 'tally-mxxgmfjb58c908bce8fd', 1797868737706, NULL, '{"type":"jump","message":"jump next","time":1797868737706,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (17, 'tally-mxxgmfjb58c908bce8fd', 1797868738843, 11, '{"type":"caught","message":"Chat.Count","event":11,"time":1797868738843,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (18, 'tally-mxxgmfjb58c908bce8fd', 1797868738843, NULL, '{"type":"jump","message":"jump next","time":1797868738843,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (19, 'tally-mxxgmfjb58c908bce8fd', 1797868740510, 12, '{"type":"caught","message":"Chat.Count","event":12,"time":1797868740510,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (20, 'tally-mxxgmfjb58c908bce8fd', 1797868740510, NULL, '{"type":"jump","message":"jump next","time":1797868740510,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (21, 'tally-mxxgmfjb58c908bce8fd', 1797868741900, 13, '{"type":"caught","message":"Chat.Count","event":13,"time":1797868741900,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (22, 'tally-mxxgmfjb58c908bce8fd', 1797868741900, NULL, '{"type":"jump","message":"jump next","time":1797868741900,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (23, 'tally-mxxgmfjb58c908bce8fd', 1797868742694, 14, '{"type":"caught","message":"Chat.Count","event":14,"time":1797868742694,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (24, 'tally-mxxgmfjb58c908bce8fd', 1797868742694, NULL, '{"type":"jump","message":"jump next","time":1797868742694,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (25, 'tally-mxxgmfjb58c908bce8fd', 1797868743689, 15, '{"type":"caught","message":"Chat.Count","event":15,"time":1797868743689,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (26, 'tally-mxxgmfjb58c908bce8fd', 1797868743689, NULL, '{"type":"jump","message":"jump next","time":1797868743689,"line":10}');
INSERT INTO public.run_turns VALUES ('release-mxxgmdifb6970a231568', 1, '{"conditions":{"now":1797868730641,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"send","reply":{"actionId":"mxxgmez7d0ad2128a4c9","queued":{"position":2,"time":1797868730641}}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('release-mxxgmf9jf52a43c4a5f2', 1, '{"conditions":{"now":1797868732454,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"send","reply":{"actionId":"mxxgmgdi6fe78c47c479","queued":{"position":7,"time":1797868732454}}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('outer-mxxgmffz7c5fabe52725', 1, '{"conditions":{"now":1797868732619,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"chain","reply":{"childId":"middle-mxxgmgjg4603de950fb8"}}],"children":[{"start":{"runId":"middle-mxxgmgjg4603de950fb8","flow":{"kind":"script","name":"middle","triggers":[],"body":[{"node":0,"line":4,"type":"chain","chain":{"flow":"inner","input":"\"{{ Input }}\""},"as":"child"},{"node":1,"line":6,"type":"exit","result":"done","output":"\"middle {{ child.Output }}\""}]},"state":{"seed":{"cursor":{"position":4,"time":1797868731311},"clock":{"position":4,"time":1797868731311}},"cursor":{"position":4,"time":1797868731311},"clock":{"position":4,"time":1797868731311},"delivered":0,"nextWait":1,"openWaits":[],"arrived":[],"busySteps":0,"context":[],"history":[]}},"trigger":"chain"}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('middle-mxxgmgjg4603de950fb8', 1, '{"conditions":{"now":1797868735147,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"chain","reply":{"childId":"inner-mxxgmifyc917e0bb6a0e"}}],"children":[{"start":{"runId":"inner-mxxgmifyc917e0bb6a0e","flow":{"kind":"script","name":"inner","triggers":[],"body":[{"node":0,"line":4,"type":"do","body":[{"node":1,"line":5,"type":"catch","pattern":{"packName":"Chat","name":"Reply","match":[["thread","{{ Input }}"]]}}],"expire":{"after":1576800000000}},{"node":2,"line":7,"type":"exit","result":"done","output":"\"{{ Event.Payload.word }}\""}]},"state":{"seed":{"cursor":{"position":4,"time":1797868731311},"clock":{"position":4,"time":1797868731311}},"cursor":{"position":4,"time":1797868731311},"clock":{"position":4,"time":1797868731311},"delivered":0,"nextWait":1,"openWaits":[],"arrived":[],"busySteps":0,"context":[],"history":[]}},"trigger":"chain"}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('inner-mxxgmifyc917e0bb6a0e', 1, '{"conditions":{"now":1797868737166,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":4,"answers":[{"to":"listen","reply":{"match":[["thread","t1"]]}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('tally-mxxgmfjb58c908bce8fd', 5, '{"conditions":{"now":1797868740510,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":10,"unsignalled":[{"type":"event","position":12,"time":1797868739193,"wait":5,"packName":"Chat","name":"Count","id":10}],"moves":9,"answers":[{"to":"condition","reply":{"holds":false}},{"to":"context","reply":{"context":[["last","5"]]}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('tally-mxxgmfjb58c908bce8fd', 6, '{"conditions":{"now":1797868741900,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":11,"unsignalled":[{"type":"event","position":13,"time":1797868741277,"wait":6,"packName":"Chat","name":"Count","id":11}],"moves":9,"answers":[{"to":"condition","reply":{"holds":false}},{"to":"context","reply":{"context":[["last","6"]]}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('tally-mxxgmfjb58c908bce8fd', 7, '{"conditions":{"now":1797868742694,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":12,"unsignalled":[{"type":"event","position":14,"time":1797868742176,"wait":7,"packName":"Chat","name":"Count","id":12}],"moves":9,"answers":[{"to":"condition","reply":{"holds":false}},{"to":"context","reply":{"context":[["last","7"]]}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('tally-mxxgmfjb58c908bce8fd', 8, '{"conditions":{"now":1797868743689,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":13,"unsignalled":[{"type":"event","position":15,"time":1797868743230,"wait":8,"packName":"Chat","name":"Count","id":13}],"moves":9,"answers":[{"to":"condition","reply":{"holds":false}},{"to":"context","reply":{"context":[["last","8"]]}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_values VALUES ('outer-mxxgmffz7c5fabe52725', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('tally-mxxgmfjb58c908bce8fd', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('tally-mxxgmg7o8933071a4ec6', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('middle-mxxgmgjg4603de950fb8', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('inner-mxxgmifyc917e0bb6a0e', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('tally-mxxgmfjb58c908bce8fd', 'checkpoint', '{"turns":4,"state":{"cursor":{"position":11,"time":1797868738329},"clock":{"position":11,"time":1797868738329},"delivered":9,"nextWait":6,"openWaits":[5],"arrived":[],"busySteps":6,"context":[["last","4"]],"history":[{"type":"started","message":"Started","time":1797868733118},{"type":"caught","message":"Chat.Count","event":8,"time":1797868733118,"line":6},{"type":"jump","message":"jump next","time":1797868733118,"line":10},{"type":"caught","message":"Chat.Count","event":9,"time":1797868735443,"line":6},{"type":"jump","message":"jump next","time":1797868735443,"line":10},{"type":"caught","message":"Chat.Count","event":10,"time":1797868737706,"line":6},{"type":"jump","message":"jump next","time":1797868737706,"line":10},{"type":"caught","message":"Chat.Count","event":11,"time":1797868738843,"line":6},{"type":"jump","message":"jump next","time":1797868738843,"line":10}],"script":{"frames":[{"began":{"position":5,"time":1797868731431},"branch":{"name":"do","next":2}},{"node":1,"began":{"position":11,"time":1797868738329},"block":{"members":[{"node":1,"phase":"waiting","from":{"position":11,"time":1797868738329},"wait":5}],"caught":[]}}],"names":[],"previous":{"position":11,"time":1797868738329},"queued":[],"resumes":{},"cycle":[],"event":11}}}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (1, 'release-mxxgmdifb6970a231568', 'release', '74b5dbd0-ee9a-474f-adf2-832b0d90a033', 'running', 'release","running', 1797868728762, NULL, NULL, NULL, NULL, '{"id":"release-mxxgmdifb6970a231568","lineage":{"origin":"1","flows":["release"]},"seed":{"cursor":{"position":1,"time":1797868728762},"clock":{"position":1,"time":1797868728762},"trigger":{"position":1,"packName":"Ci","name":"Pushed"},"steps":[{"index":0,"context":[["branch","taken"]]}]},"flow":"release","versionId":"74b5dbd0-ee9a-474f-adf2-832b0d90a033","status":"running","createdAt":1797868728762,"turns":1,"context":[["branch","taken"]],"waitingFor":[{"step":"build","type":"command","description":"result of Ci.Build","actionId":"mxxgmez7d0ad2128a4c9"}],"held":[]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (5, 'tally-mxxgmg7o8933071a4ec6', 'tally', 'b7afaa8d-3023-4678-ab42-0e95afb0b0ec', 'queued', 'tally","queued', 1797868732308, NULL, NULL, NULL, 'tally","only', '{"id":"tally-mxxgmg7o8933071a4ec6","key":"only","seed":{"cursor":{"position":6,"time":1797868732308},"clock":{"position":6,"time":1797868732308}},"lineage":{"origin":"tally-mxxgmg7o8933071a4ec6","flows":["tally"]},"flow":"tally","versionId":"b7afaa8d-3023-4678-ab42-0e95afb0b0ec","status":"queued","createdAt":1797868732308,"turns":0,"context":[],"waitingFor":[],"held":[]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (2, 'release-mxxgmf9jf52a43c4a5f2', 'release', '74b5dbd0-ee9a-474f-adf2-832b0d90a033', 'running', 'release","running', 1797868731073, NULL, NULL, NULL, NULL, '{"id":"release-mxxgmf9jf52a43c4a5f2","lineage":{"origin":"3","flows":["release"]},"seed":{"cursor":{"position":3,"time":1797868731073},"clock":{"position":3,"time":1797868731073},"trigger":{"position":3,"packName":"Ci","name":"Pushed"},"steps":[{"index":0,"context":[["branch","untaken"]]}]},"flow":"release","versionId":"74b5dbd0-ee9a-474f-adf2-832b0d90a033","status":"running","createdAt":1797868731073,"turns":1,"context":[["branch","untaken"]],"waitingFor":[{"step":"build","type":"command","description":"result of Ci.Build","actionId":"mxxgmgdi6fe78c47c479"}],"held":[]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (3, 'outer-mxxgmffz7c5fabe52725', 'outer', '0d5308fb-103a-4c97-92a6-d8bb3ae1f59d', 'running', 'outer","running', 1797868731311, NULL, NULL, NULL, NULL, '{"id":"outer-mxxgmffz7c5fabe52725","seed":{"cursor":{"position":4,"time":1797868731311},"clock":{"position":4,"time":1797868731311}},"lineage":{"origin":"outer-mxxgmffz7c5fabe52725","flows":["outer"]},"flow":"outer","versionId":"0d5308fb-103a-4c97-92a6-d8bb3ae1f59d","status":"running","createdAt":1797868731311,"turns":1,"context":[],"waitingFor":[{"step":"statement-1","line":4,"node":0,"type":"child","description":"chain middle","childId":"middle-mxxgmgjg4603de950fb8"}],"held":[]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (6, 'middle-mxxgmgjg4603de950fb8', 'middle', 'bfdc9559-a99c-4db2-bcd0-ce4c3a1e1df9', 'running', 'middle","running', 1797868732619, NULL, 'outer-mxxgmffz7c5fabe52725', 'outer-mxxgmffz7c5fabe52725', NULL, '{"id":"middle-mxxgmgjg4603de950fb8","ancestors":[{"id":"outer-mxxgmffz7c5fabe52725","flow":"outer"}],"parentWait":1,"seed":{"cursor":{"position":4,"time":1797868731311},"clock":{"position":4,"time":1797868731311}},"lineage":{"origin":"outer-mxxgmffz7c5fabe52725","flows":["outer","middle"]},"flow":"middle","versionId":"bfdc9559-a99c-4db2-bcd0-ce4c3a1e1df9","status":"running","createdAt":1797868732619,"turns":1,"context":[],"waitingFor":[{"step":"statement-1","line":4,"node":0,"type":"child","description":"chain inner","childId":"inner-mxxgmifyc917e0bb6a0e"}],"held":[]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (4, 'tally-mxxgmfjb58c908bce8fd', 'tally', 'b7afaa8d-3023-4678-ab42-0e95afb0b0ec', 'running', 'tally","running', 1797868731431, NULL, NULL, NULL, 'tally","only', '{"id":"tally-mxxgmfjb58c908bce8fd","key":"only","seed":{"cursor":{"position":5,"time":1797868731431},"clock":{"position":5,"time":1797868731431}},"lineage":{"origin":"15","flows":["tally"]},"flow":"tally","versionId":"b7afaa8d-3023-4678-ab42-0e95afb0b0ec","status":"running","createdAt":1797868731431,"turns":8,"context":[["last","8"]],"waitingFor":[{"line":6,"node":1,"type":"event","description":"catch Chat.Count"}],"held":[15]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (7, 'inner-mxxgmifyc917e0bb6a0e', 'inner', '96092a53-c18c-4d80-8166-76438b748c7b', 'running', 'inner","running', 1797868735147, NULL, 'middle-mxxgmgjg4603de950fb8', 'outer-mxxgmffz7c5fabe52725', NULL, '{"id":"inner-mxxgmifyc917e0bb6a0e","ancestors":[{"id":"outer-mxxgmffz7c5fabe52725","flow":"outer"},{"id":"middle-mxxgmgjg4603de950fb8","flow":"middle"}],"parentWait":1,"seed":{"cursor":{"position":4,"time":1797868731311},"clock":{"position":4,"time":1797868731311}},"lineage":{"origin":"outer-mxxgmffz7c5fabe52725","flows":["outer","middle","inner"]},"flow":"inner","versionId":"96092a53-c18c-4d80-8166-76438b748c7b","status":"running","createdAt":1797868735147,"turns":1,"context":[],"waitingFor":[{"line":5,"node":1,"type":"event","description":"catch Chat.Reply with thread = \"t1\"","until":3374668731311},{"line":4,"node":0,"type":"expiry","description":"expire 18250d","until":3374668731311}],"held":[]}');
INSERT INTO public.temporal_home VALUES ('01a29953-68a2-78f0-b044-f31eb6d4e14f');
INSERT INTO public.wait_shapes VALUES ('{\"packName\":\"Chat\",\"name\":\"Reply\",\"paths\":[\"thread\"]}', '{"packName":"Chat","name":"Reply","paths":["thread"]}');
INSERT INTO public.wait_shapes VALUES ('{\"packName\":\"Chat\",\"name\":\"Count\",\"paths\":[]}', '{"packName":"Chat","name":"Count","paths":[]}');
INSERT INTO public.waits VALUES ('inner-mxxgmifyc917e0bb6a0e', 1, '[\"Chat\",\"Reply\",[[\"thread\",\"t1\"]]]', '{"runId":"inner-mxxgmifyc917e0bb6a0e","flow":"inner","wait":1,"line":5,"pattern":{"packName":"Chat","name":"Reply","match":[["thread","{{ Input }}"]]},"match":[["thread","t1"]],"scope":{"context":[],"names":[]},"from":{"position":4,"time":1797868731311},"key":"[\"Chat\",\"Reply\",[[\"thread\",\"t1\"]]]"}');
INSERT INTO public.waits VALUES ('tally-mxxgmfjb58c908bce8fd', 9, '[\"Chat\",\"Count\",[]]', '{"runId":"tally-mxxgmfjb58c908bce8fd","flow":"tally","wait":9,"line":6,"pattern":{"packName":"Chat","name":"Count"},"match":[],"scope":{"context":[["last","8"]],"event":15,"names":[]},"from":{"position":15,"time":1797868743230},"key":"[\"Chat\",\"Count\",[]]"}');
SELECT pg_catalog.setval('public.actions_seq_seq', 2, true);
SELECT pg_catalog.setval('public.event_notes_id_seq', 10, true);
SELECT pg_catalog.setval('public.outbox_id_seq', 13, true);
SELECT pg_catalog.setval('public.run_history_id_seq', 26, true);
SELECT pg_catalog.setval('public.runs_seq_seq', 7, true);
ALTER TABLE ONLY public.actions
    ADD CONSTRAINT actions_id_key UNIQUE (id);
ALTER TABLE ONLY public.actions
    ADD CONSTRAINT actions_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.datastore
    ADD CONSTRAINT datastore_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.event_notes
    ADD CONSTRAINT event_notes_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY ("position");
ALTER TABLE ONLY public.flow_versions
    ADD CONSTRAINT flow_versions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.idempotency_keys
    ADD CONSTRAINT idempotency_keys_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.laps
    ADD CONSTRAINT laps_pkey PRIMARY KEY (origin);
ALTER TABLE ONLY public.leases
    ADD CONSTRAINT leases_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.outbox
    ADD CONSTRAINT outbox_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.packs
    ADD CONSTRAINT packs_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.run_history
    ADD CONSTRAINT run_history_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.run_turns
    ADD CONSTRAINT run_turns_pkey PRIMARY KEY (run_id, turn);
ALTER TABLE ONLY public.run_values
    ADD CONSTRAINT run_values_pkey PRIMARY KEY (run_id, name);
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT runs_id_key UNIQUE (id);
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT runs_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.wait_shapes
    ADD CONSTRAINT wait_shapes_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.waits
    ADD CONSTRAINT waits_pkey PRIMARY KEY (run_id, wait);
CREATE INDEX actions_by_activity ON public.actions USING btree (kind_key, updated_at, seq) WHERE (kind_key IS NOT NULL);
CREATE INDEX actions_by_result ON public.actions USING btree (result_position) WHERE (result_position IS NOT NULL);
CREATE UNIQUE INDEX actions_by_run ON public.actions USING btree (run_id, kind_key);
CREATE INDEX actions_queue ON public.actions USING btree (pack_key, cause_time, cause_position, seq) WHERE (state = 'NEW'::text);
CREATE INDEX actions_unanswered ON public.actions USING btree (created_at) WHERE (state = ANY (ARRAY['NEW'::text, 'PENDING'::text]));
CREATE INDEX actions_untaken ON public.actions USING btree (run_id, state, seq) WHERE (state = 'NEW'::text);
CREATE INDEX event_notes_by_position ON public.event_notes USING btree ("position", id);
CREATE INDEX events_by_pack ON public.events USING btree (pack_key, "position");
CREATE INDEX events_by_topic ON public.events USING btree (topic, "time", "position");
CREATE UNIQUE INDEX flow_versions_live ON public.flow_versions USING btree (flow_key) WHERE (live_until IS NULL);
CREATE INDEX idempotency_keys_by_age ON public.idempotency_keys USING btree (created_at);
CREATE INDEX outbox_by_flow ON public.outbox USING btree (kind, flow_key, "position");
CREATE INDEX outbox_by_run ON public.outbox USING btree (run_id);
CREATE INDEX outbox_undelivered ON public.outbox USING btree (id) WHERE ((data IS NOT NULL) AND (delivered_at IS NULL));
CREATE INDEX run_history_by_event ON public.run_history USING btree (event_position) WHERE (event_position IS NOT NULL);
CREATE INDEX run_history_by_run ON public.run_history USING btree (run_id, id);
CREATE INDEX runs_by_end ON public.runs USING btree (ended_at) WHERE (ended_at IS NOT NULL);
CREATE INDEX runs_by_flow ON public.runs USING btree (flow_key, seq);
CREATE INDEX runs_by_flow_and_status ON public.runs USING btree (flow_status_key, seq);
CREATE INDEX runs_by_key ON public.runs USING btree (concurrency_key, status, seq) WHERE (concurrency_key IS NOT NULL);
CREATE INDEX runs_by_parent ON public.runs USING btree (parent_id, seq) WHERE (parent_id IS NOT NULL);
CREATE INDEX runs_by_status ON public.runs USING btree (status, seq);
CREATE INDEX runs_live_by_parent ON public.runs USING btree (parent_id, ended_at, seq) WHERE ((parent_id IS NOT NULL) AND (ended_at IS NULL));
CREATE INDEX runs_live_by_root ON public.runs USING btree (root_id, flow_key) WHERE ((root_id IS NOT NULL) AND (ended_at IS NULL));
CREATE INDEX waits_by_key ON public.waits USING btree (match_key) WHERE (match_key IS NOT NULL);
