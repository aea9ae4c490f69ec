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
INSERT INTO public.actions OVERRIDING SYSTEM VALUE VALUES (1, 'mxxgjxbf28a91e78b818', 'release-mxxgjvoh670e6c0e83e6', 'release', 'build', 'Ci', 'Build', '[]', 'release","build","Ci","Build","[]', 'PENDING', 1797868612361, 1, 'start', 1797868614393, 1797868614867, NULL, NULL, '{"packName":"Ci","name":"Build","packLabels":[],"stepId":"build","wait":1,"attempt":1,"context":[["branch","taken"]],"cause":{"position":1,"time":1797868612361},"trigger":1,"id":"mxxgjxbf28a91e78b818","runId":"release-mxxgjvoh670e6c0e83e6","flow":"release","lineage":{"origin":"1","flows":["release"]},"states":[{"value":"NEW","time":1797868614393},{"value":"PENDING","time":1797868614867}]}', 'null');
INSERT INTO public.actions OVERRIDING SYSTEM VALUE VALUES (2, 'mxxgjyj58afcf6e5ded1', 'release-mxxgjxpq719a829cce8e', 'release', 'build', 'Ci', 'Build', '[]', 'release","build","Ci","Build","[]', 'NEW', 1797868615021, 3, 'start', 1797868615981, 1797868615981, NULL, NULL, '{"packName":"Ci","name":"Build","packLabels":[],"stepId":"build","wait":1,"attempt":1,"context":[["branch","untaken"]],"cause":{"position":3,"time":1797868615021},"trigger":3,"id":"mxxgjyj58afcf6e5ded1","runId":"release-mxxgjxpq719a829cce8e","flow":"release","lineage":{"origin":"3","flows":["release"]},"states":[{"value":"NEW","time":1797868615981}]}', 'null');
INSERT INTO public.datastore VALUES ('target', 1797868611893, 10, '{"key":"target","description":"","contentType":"text/plain;charset=UTF-8"}', '\x70726f64756374696f6e');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (1, 1, '{"position":1,"flow":"release","type":"started","runId":"release-mxxgjvoh670e6c0e83e6"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (2, 3, '{"position":3,"flow":"release","type":"started","runId":"release-mxxgjxpq719a829cce8e"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (3, 8, '{"position":8,"type":"woke","flow":"tally","runId":"tally-mxxgjy7t9e6eafd545bb"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (4, 9, '{"position":9,"type":"woke","flow":"tally","runId":"tally-mxxgjy7t9e6eafd545bb"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (5, 10, '{"position":10,"type":"woke","flow":"tally","runId":"tally-mxxgjy7t9e6eafd545bb"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (6, 11, '{"position":11,"type":"woke","flow":"tally","runId":"tally-mxxgjy7t9e6eafd545bb"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (7, 12, '{"position":12,"type":"woke","flow":"tally","runId":"tally-mxxgjy7t9e6eafd545bb"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (8, 13, '{"position":13,"type":"woke","flow":"tally","runId":"tally-mxxgjy7t9e6eafd545bb"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (9, 14, '{"position":14,"type":"woke","flow":"tally","runId":"tally-mxxgjy7t9e6eafd545bb"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (10, 15, '{"position":15,"type":"woke","flow":"tally","runId":"tally-mxxgjy7t9e6eafd545bb"}');
INSERT INTO public.events VALUES (1, 1797868612361, 'Ci', 'Ci","Pushed', 7, '{"kind":"event","pack":{"id":"Ci","name":"Ci","labels":[]},"name":"Pushed"}', '"taken"');
INSERT INTO public.events VALUES (3, 1797868615021, 'Ci', 'Ci","Pushed', 9, '{"kind":"event","pack":{"id":"Ci","name":"Ci","labels":[]},"name":"Pushed"}', '"untaken"');
INSERT INTO public.events VALUES (8, 1797868617230, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"1"');
INSERT INTO public.events VALUES (9, 1797868622411, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"2"');
INSERT INTO public.events VALUES (10, 1797868624485, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"3"');
INSERT INTO public.events VALUES (11, 1797868625403, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"4"');
INSERT INTO public.events VALUES (12, 1797868627369, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"5"');
INSERT INTO public.events VALUES (13, 1797868628529, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"6"');
INSERT INTO public.events VALUES (14, 1797868629894, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"7"');
INSERT INTO public.events VALUES (15, 1797868630866, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"8"');
INSERT INTO public.flow_versions VALUES ('feba5bfa-d3a6-4c8d-a2e1-22b6c3f23015', 'release', 0, NULL, 1797868611976, NULL, '{"kind":"steps","name":"release","steps":[{"id":"build","event":{"packName":"Ci","name":"Pushed","context":[["branch","{{ Event.Payload }}"]]},"command":{"packName":"Ci","name":"Build"}},{"id":"step-2","anonymous":true,"dependsOn":["build"],"event":{"packName":"Ci","name":"Built"},"command":{"packName":"Ci","name":"Ship","input":"\"{{ Context.branch }} to {{ datastore(''target'') }}\""}}]}', '{"name":"release","steps":[{"id":"build","event":{"name":"Pushed","packName":"Ci"},"context":{"branch":"{{ Event.Payload }}"},"command":{"name":"Build","packName":"Ci","input":null}},{"dependsOn":["build"],"event":{"name":"Built","packName":"Ci"},"command":{"name":"Ship","packName":"Ci","input":"{{ Context.branch }} to {{ datastore(''target'') }}"}}]}', '"\nname: release\nsteps:\n  - id: build\n    event: { packName: Ci, name: Pushed }\n    context: { branch: \"{{ Event.Payload }}\" }\n    command: { packName: Ci, name: Build }\n  - dependsOn: [build]\n    event: { packName: Ci, name: Built }\n    command: { packName: Ci, name: Ship, input: \"{{ Context.branch }} to {{ datastore(''target'') }}\" }"');
INSERT INTO public.flow_versions VALUES ('0cb7ccd1-4e37-481d-82d7-4e1fce0cade4', 'inner', 0, NULL, 1797868612025, NULL, '{"kind":"script","name":"inner","triggers":[],"body":[{"node":0,"line":4,"type":"do","body":[{"node":1,"line":5,"type":"catch","pattern":{"packName":"Chat","name":"Reply","match":[["thread","{{ Input }}"]]}}],"expire":{"after":1576800000000}},{"node":2,"line":7,"type":"exit","result":"done","output":"\"{{ Event.Payload.word }}\""}]}', '{"name":"inner","do":[{"do":[{"catch":{"packName":"Chat","name":"Reply","match":{"thread":"{{ Input }}"}}}],"expire":"18250d"},{"exit":"done","output":"{{ Event.Payload.word }}"}]}', '"\nname: inner\ndo:\n  - do:\n      - catch: { packName: Chat, name: Reply, match: { thread: \"{{ Input }}\" } }\n    expire: 18250d\n  - exit: done\n    output: \"{{ Event.Payload.word }}\""');
INSERT INTO public.flow_versions VALUES ('8c6dbb06-81ba-47e6-b78c-ecf6f1a40e87', 'outer', 0, NULL, 1797868612288, NULL, '{"kind":"script","name":"outer","triggers":[],"body":[{"node":0,"line":4,"type":"chain","chain":{"flow":"middle","input":"\"{{ Input }}\""},"as":"child"},{"node":1,"line":6,"type":"exit","result":"done","output":"\"outer {{ child.Output }}\""}]}', '{"name":"outer","do":[{"chain":{"flow":"middle","input":"{{ Input }}"},"as":"child"},{"exit":"done","output":"outer {{ child.Output }}"}]}', '"\nname: outer\ndo:\n  - chain: { flow: middle, input: \"{{ Input }}\" }\n    as: child\n  - exit: done\n    output: \"outer {{ child.Output }}\""');
INSERT INTO public.flow_versions VALUES ('72744e35-e566-4d34-9b9a-f3fcccedbd0e', 'tally', 0, NULL, 1797868612337, NULL, '{"kind":"script","name":"tally","concurrency":{"key":"only","mode":"queue"},"triggers":[],"body":[{"node":0,"line":5,"type":"state","label":"next"},{"node":1,"line":6,"type":"catch","pattern":{"packName":"Chat","name":"Count"}},{"node":2,"line":7,"type":"if","condition":"{{ Event.Payload == ''stop'' }}","then":[{"node":3,"line":8,"type":"exit","result":"done","output":"\"{{ Context.last }}\""}]},{"node":4,"line":9,"type":"context","entries":[["last","{{ Event.Payload }}"]]},{"node":5,"line":10,"type":"jump","label":"next"}]}', '{"name":"tally","concurrency":{"key":"only","mode":"queue"},"do":[{"state":"next"},{"catch":{"packName":"Chat","name":"Count"}},{"if":"{{ Event.Payload == ''stop'' }}","then":[{"exit":"done","output":"{{ Context.last }}"}]},{"context":{"last":"{{ Event.Payload }}"}},{"jump":"next"}]}', '"\nname: tally\nconcurrency: { key: only, mode: queue }\ndo:\n  - state: next\n  - catch: { packName: Chat, name: Count }\n  - if: \"{{ Event.Payload == ''stop'' }}\"\n    then: [{ exit: done, output: \"{{ Context.last }}\" }]\n  - context: { last: \"{{ Event.Payload }}\" }\n  - jump: next"');
INSERT INTO public.flow_versions VALUES ('2da5ba11-3b83-416f-9175-e42d57ea9e48', 'middle', 0, 15, 1797868612143, 1797868633000, '{"kind":"script","name":"middle","triggers":[],"body":[{"node":0,"line":4,"type":"chain","chain":{"flow":"inner","input":"\"{{ Input }}\""},"as":"child"},{"node":1,"line":6,"type":"exit","result":"done","output":"\"middle {{ child.Output }}\""}]}', '{"name":"middle","do":[{"chain":{"flow":"inner","input":"{{ Input }}"},"as":"child"},{"exit":"done","output":"middle {{ child.Output }}"}]}', '"\nname: middle\ndo:\n  - chain: { flow: inner, input: \"{{ Input }}\" }\n    as: child\n  - exit: done\n    output: \"middle {{ child.Output }}\""');
INSERT INTO public.log_head VALUES (15, 1797868632331, '2c0adcd5-81b8-4a2d-bde5-f033ab93c2d7');
INSERT INTO public.migrations VALUES (1, 1797868602904);
INSERT INTO public.packs VALUES ('Console', 1797868633337, '{"id":"Console","name":"Console","labels":[],"commands":[{"name":"Print","events":["Printed"]}],"events":[{"name":"KeyDown","links":[]},{"name":"KeyUp","links":[]},{"name":"MouseDown","links":[]},{"name":"MouseUp","links":[]},{"name":"Click","links":[]},{"name":"*","links":[]},{"name":"Printed","links":[]}],"links":[]}');
INSERT INTO public.packs VALUES ('Ci', 1797868614867, '{"id":"Ci","name":"Ci","labels":[],"commands":[],"events":[],"links":[]}');
INSERT INTO public.packs VALUES ('Chat', 1797868629894, '{"id":"Chat","name":"Chat","labels":[],"commands":[],"events":[],"links":[]}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (1, 'release-mxxgjvoh670e6c0e83e6', 1797868614393, 1, '{"type":"started","message":"Started by Ci.Pushed","event":1,"time":1797868614393}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (2, 'release-mxxgjvoh670e6c0e83e6', 1797868614393, NULL, '{"type":"command","message":"Ci.Build","actionId":"mxxgjxbf28a91e78b818","time":1797868614393,"step":"build"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (3, 'release-mxxgjxpq719a829cce8e', 1797868615981, 3, '{"type":"started","message":"Started by Ci.Pushed","event":3,"time":1797868615981}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (4, 'release-mxxgjxpq719a829cce8e', 1797868615981, NULL, '{"type":"command","message":"Ci.Build","actionId":"mxxgjyj58afcf6e5ded1","time":1797868615981,"step":"build"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (5, 'outer-mxxgjxw7f913a92d8389', 1797868616925, NULL, '{"type":"started","message":"Started","time":1797868616925}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (6, 'outer-mxxgjxw7f913a92d8389', 1797868616925, NULL, '{"type":"chain","message":"chain middle","childId":"middle-mxxgjz7weed93ee6e1da","time":1797868616925,"step":"statement-1","line":4}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (7, 'tally-mxxgjy7t9e6eafd545bb', 1797868617445, NULL, '{"type":"started","message":"Started","time":1797868617445}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (8, 'middle-mxxgjz7weed93ee6e1da', 1797868618729, NULL, '{"type":"started","message":"Started","time":1797868618729}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (9, 'middle-mxxgjz7weed93ee6e1da', 1797868618729, NULL, '{"type":"chain","message":"chain inner","childId":"inner-mxxgk0nh83917824bdf3","time":1797868618729,"step":"statement-1","line":4}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (10, 'tally-mxxgjy7t9e6eafd545bb', 1797868619124, 8, '{"type":"caught","message":"Chat.Count","event":8,"time":1797868619124,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (11, 'tally-mxxgjy7t9e6eafd545bb', 1797868620549, NULL, '{"type":"jump","message":"jump next","time":1797868620549,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (12, 'inner-mxxgk0nh83917824bdf3', 1797868621697, NULL, '{"type":"started","message":"Started","time":1797868621697}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (13, 'tally-mxxgjy7t9e6eafd545bb', 1797868624185, 9, '{"type":"caught","message":"Chat.Count","event":9,"time":1797868624185,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (14, 'tally-mxxgjy7t9e6eafd545bb', 1797868624185, NULL, '{"type":"jump","message":"jump next","time":1797868624185,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (15, 'tally-mxxgjy7t9e6eafd545bb', 1797868624977, 10, '{"type":"caught","message":"Chat.Count","event":10,"time":1797868624977,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (16, 'tally-mxxgjy7t9e6eafd545bb', 1797868624977, NULL, '{"type":"jump","message":"jump next","time":1797868624977,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (17, 'tally-mxxgjy7t9e6eafd545bb', 1797868626934, 11, '{"type":"caught","message":"Chat.Count","event":11,"time":1797868626934,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (18, 'tally-mxxgjy7t9e6eafd545bb', 1797868626934, NULL, '{"type":"jump","message":"jump next","time":1797868626934,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (19, 'tally-mxxgjy7t9e6eafd545bb', 1797868628048, 12, '{"type":"caught","message":"Chat.Count","event":12,"time":1797868628048,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (20, 'tally-mxxgjy7t9e6eafd545bb', 1797868628048, NULL, '{"type":"jump","message":"jump next","time":1797868628048,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (21, 'tally-mxxgjy7t9e6eafd545bb', 1797868629445, 13, '{"type":"caught","message":"Chat.Count","event":13,"time":1797868629445,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (22, 'tally-mxxgjy7t9e6eafd545bb', 1797868629445, NULL, '{"type":"jump","message":"jump next","time":1797868629445,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (23, 'tally-mxxgjy7t9e6eafd545bb', 1797868630487, 14, '{"type":"caught","message":"Chat.Count","event":14,"time":1797868630487,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (24, 'tally-mxxgjy7t9e6eafd545bb', 1797868630487, NULL, '{"type":"jump","message":"jump next","time":1797868630487,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (25, 'tally-mxxgjy7t9e6eafd545bb', 1797868632331, 15, '{"type":"caught","message":"Chat.Count","event":15,"time":1797868632331,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (26, 'tally-mxxgjy7t9e6eafd545bb', 1797868632331, NULL, '{"type":"jump","message":"jump next","time":1797868632331,"line":10}');
INSERT INTO public.run_turns VALUES ('release-mxxgjvoh670e6c0e83e6', 1, '{"conditions":{"now":1797868614393,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"send","reply":{"actionId":"mxxgjxbf28a91e78b818","queued":{"position":2,"time":1797868614393}}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('release-mxxgjxpq719a829cce8e', 1, '{"conditions":{"now":1797868615981,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"send","reply":{"actionId":"mxxgjyj58afcf6e5ded1","queued":{"position":6,"time":1797868615981}}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('outer-mxxgjxw7f913a92d8389', 1, '{"conditions":{"now":1797868616925,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"chain","reply":{"childId":"middle-mxxgjz7weed93ee6e1da"}}],"children":[{"start":{"runId":"middle-mxxgjz7weed93ee6e1da","flow":{"kind":"script","name":"middle","triggers":[],"body":[{"node":0,"line":4,"type":"chain","chain":{"flow":"inner","input":"\"{{ Input }}\""},"as":"child"},{"node":1,"line":6,"type":"exit","result":"done","output":"\"middle {{ child.Output }}\""}]},"state":{"seed":{"cursor":{"position":4,"time":1797868615255},"clock":{"position":4,"time":1797868615255}},"cursor":{"position":4,"time":1797868615255},"clock":{"position":4,"time":1797868615255},"delivered":0,"nextWait":1,"openWaits":[],"arrived":[],"busySteps":0,"context":[],"history":[]}},"trigger":"chain"}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('middle-mxxgjz7weed93ee6e1da', 1, '{"conditions":{"now":1797868618729,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"chain","reply":{"childId":"inner-mxxgk0nh83917824bdf3"}}],"children":[{"start":{"runId":"inner-mxxgk0nh83917824bdf3","flow":{"kind":"script","name":"inner","triggers":[],"body":[{"node":0,"line":4,"type":"do","body":[{"node":1,"line":5,"type":"catch","pattern":{"packName":"Chat","name":"Reply","match":[["thread","{{ Input }}"]]}}],"expire":{"after":1576800000000}},{"node":2,"line":7,"type":"exit","result":"done","output":"\"{{ Event.Payload.word }}\""}]},"state":{"seed":{"cursor":{"position":4,"time":1797868615255},"clock":{"position":4,"time":1797868615255}},"cursor":{"position":4,"time":1797868615255},"clock":{"position":4,"time":1797868615255},"delivered":0,"nextWait":1,"openWaits":[],"arrived":[],"busySteps":0,"context":[],"history":[]}},"trigger":"chain"}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('inner-mxxgk0nh83917824bdf3', 1, '{"conditions":{"now":1797868621697,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":4,"answers":[{"to":"listen","reply":{"match":[["thread","t1"]]}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('tally-mxxgjy7t9e6eafd545bb', 10, '{"conditions":{"now":1797868632331,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":13,"unsignalled":[{"type":"event","position":15,"time":1797868630866,"wait":8,"packName":"Chat","name":"Count","id":13}],"moves":9,"answers":[{"to":"condition","reply":{"holds":false}},{"to":"context","reply":{"context":[["last","8"]]}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_values VALUES ('outer-mxxgjxw7f913a92d8389', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('tally-mxxgjy7t9e6eafd545bb', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('tally-mxxgjyukda9b7c24a1cb', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('middle-mxxgjz7weed93ee6e1da', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('inner-mxxgk0nh83917824bdf3', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('tally-mxxgjy7t9e6eafd545bb', 'checkpoint', '{"turns":9,"state":{"cursor":{"position":14,"time":1797868629894},"clock":{"position":14,"time":1797868629894},"delivered":12,"nextWait":9,"openWaits":[8],"arrived":[],"busySteps":6,"context":[["last","7"]],"history":[{"type":"started","message":"Started","time":1797868617445},{"type":"caught","message":"Chat.Count","event":8,"time":1797868619124,"line":6},{"type":"jump","message":"jump next","time":1797868620549,"line":10},{"type":"caught","message":"Chat.Count","event":9,"time":1797868624185,"line":6},{"type":"jump","message":"jump next","time":1797868624185,"line":10},{"type":"caught","message":"Chat.Count","event":10,"time":1797868624977,"line":6},{"type":"jump","message":"jump next","time":1797868624977,"line":10},{"type":"caught","message":"Chat.Count","event":11,"time":1797868626934,"line":6},{"type":"jump","message":"jump next","time":1797868626934,"line":10},{"type":"caught","message":"Chat.Count","event":12,"time":1797868628048,"line":6},{"type":"jump","message":"jump next","time":1797868628048,"line":10},{"type":"caught","message":"Chat.Count","event":13,"time":1797868629445,"line":6},{"type":"jump","message":"jump next","time":1797868629445,"line":10},{"type":"caught","message":"Chat.Count","event":14,"time":1797868630487,"line":6},{"type":"jump","message":"jump next","time":1797868630487,"line":10}],"script":{"frames":[{"began":{"position":5,"time":1797868615673},"branch":{"name":"do","next":2}},{"node":1,"began":{"position":14,"time":1797868629894},"block":{"members":[{"node":1,"phase":"waiting","from":{"position":14,"time":1797868629894},"wait":8}],"caught":[]}}],"names":[],"previous":{"position":14,"time":1797868629894},"queued":[],"resumes":{},"cycle":[],"event":14}}}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (1, 'release-mxxgjvoh670e6c0e83e6', 'release', 'feba5bfa-d3a6-4c8d-a2e1-22b6c3f23015', 'running', 'release","running', 1797868612361, NULL, NULL, NULL, NULL, '{"id":"release-mxxgjvoh670e6c0e83e6","lineage":{"origin":"1","flows":["release"]},"seed":{"cursor":{"position":1,"time":1797868612361},"clock":{"position":1,"time":1797868612361},"trigger":{"position":1,"packName":"Ci","name":"Pushed"},"steps":[{"index":0,"context":[["branch","taken"]]}]},"flow":"release","versionId":"feba5bfa-d3a6-4c8d-a2e1-22b6c3f23015","status":"running","createdAt":1797868612361,"turns":1,"context":[["branch","taken"]],"waitingFor":[{"step":"build","type":"command","description":"result of Ci.Build","actionId":"mxxgjxbf28a91e78b818"}],"held":[]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (2, 'release-mxxgjxpq719a829cce8e', 'release', 'feba5bfa-d3a6-4c8d-a2e1-22b6c3f23015', 'running', 'release","running', 1797868615021, NULL, NULL, NULL, NULL, '{"id":"release-mxxgjxpq719a829cce8e","lineage":{"origin":"3","flows":["release"]},"seed":{"cursor":{"position":3,"time":1797868615021},"clock":{"position":3,"time":1797868615021},"trigger":{"position":3,"packName":"Ci","name":"Pushed"},"steps":[{"index":0,"context":[["branch","untaken"]]}]},"flow":"release","versionId":"feba5bfa-d3a6-4c8d-a2e1-22b6c3f23015","status":"running","createdAt":1797868615021,"turns":1,"context":[["branch","untaken"]],"waitingFor":[{"step":"build","type":"command","description":"result of Ci.Build","actionId":"mxxgjyj58afcf6e5ded1"}],"held":[]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (5, 'tally-mxxgjyukda9b7c24a1cb', 'tally', '72744e35-e566-4d34-9b9a-f3fcccedbd0e', 'queued', 'tally","queued', 1797868616492, NULL, NULL, NULL, 'tally","only', '{"id":"tally-mxxgjyukda9b7c24a1cb","key":"only","seed":{"cursor":{"position":7,"time":1797868616492},"clock":{"position":7,"time":1797868616492}},"lineage":{"origin":"tally-mxxgjyukda9b7c24a1cb","flows":["tally"]},"flow":"tally","versionId":"72744e35-e566-4d34-9b9a-f3fcccedbd0e","status":"queued","createdAt":1797868616492,"turns":0,"context":[],"waitingFor":[],"held":[]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (3, 'outer-mxxgjxw7f913a92d8389', 'outer', '8c6dbb06-81ba-47e6-b78c-ecf6f1a40e87', 'running', 'outer","running', 1797868615255, NULL, NULL, NULL, NULL, '{"id":"outer-mxxgjxw7f913a92d8389","seed":{"cursor":{"position":4,"time":1797868615255},"clock":{"position":4,"time":1797868615255}},"lineage":{"origin":"outer-mxxgjxw7f913a92d8389","flows":["outer"]},"flow":"outer","versionId":"8c6dbb06-81ba-47e6-b78c-ecf6f1a40e87","status":"running","createdAt":1797868615255,"turns":1,"context":[],"waitingFor":[{"step":"statement-1","line":4,"node":0,"type":"child","description":"chain middle","childId":"middle-mxxgjz7weed93ee6e1da"}],"held":[]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (6, 'middle-mxxgjz7weed93ee6e1da', 'middle', '2da5ba11-3b83-416f-9175-e42d57ea9e48', 'running', 'middle","running', 1797868616925, NULL, 'outer-mxxgjxw7f913a92d8389', 'outer-mxxgjxw7f913a92d8389', NULL, '{"id":"middle-mxxgjz7weed93ee6e1da","ancestors":[{"id":"outer-mxxgjxw7f913a92d8389","flow":"outer"}],"parentWait":1,"seed":{"cursor":{"position":4,"time":1797868615255},"clock":{"position":4,"time":1797868615255}},"lineage":{"origin":"outer-mxxgjxw7f913a92d8389","flows":["outer","middle"]},"flow":"middle","versionId":"2da5ba11-3b83-416f-9175-e42d57ea9e48","status":"running","createdAt":1797868616925,"turns":1,"context":[],"waitingFor":[{"step":"statement-1","line":4,"node":0,"type":"child","description":"chain inner","childId":"inner-mxxgk0nh83917824bdf3"}],"held":[]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (4, 'tally-mxxgjy7t9e6eafd545bb', 'tally', '72744e35-e566-4d34-9b9a-f3fcccedbd0e', 'running', 'tally","running', 1797868615673, NULL, NULL, NULL, 'tally","only', '{"id":"tally-mxxgjy7t9e6eafd545bb","key":"only","seed":{"cursor":{"position":5,"time":1797868615673},"clock":{"position":5,"time":1797868615673}},"lineage":{"origin":"15","flows":["tally"]},"flow":"tally","versionId":"72744e35-e566-4d34-9b9a-f3fcccedbd0e","status":"running","createdAt":1797868615673,"turns":10,"context":[["last","8"]],"waitingFor":[{"line":6,"node":1,"type":"event","description":"catch Chat.Count"}],"held":[15]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (7, 'inner-mxxgk0nh83917824bdf3', 'inner', '0cb7ccd1-4e37-481d-82d7-4e1fce0cade4', 'running', 'inner","running', 1797868618729, NULL, 'middle-mxxgjz7weed93ee6e1da', 'outer-mxxgjxw7f913a92d8389', NULL, '{"id":"inner-mxxgk0nh83917824bdf3","ancestors":[{"id":"outer-mxxgjxw7f913a92d8389","flow":"outer"},{"id":"middle-mxxgjz7weed93ee6e1da","flow":"middle"}],"parentWait":1,"seed":{"cursor":{"position":4,"time":1797868615255},"clock":{"position":4,"time":1797868615255}},"lineage":{"origin":"outer-mxxgjxw7f913a92d8389","flows":["outer","middle","inner"]},"flow":"inner","versionId":"0cb7ccd1-4e37-481d-82d7-4e1fce0cade4","status":"running","createdAt":1797868618729,"turns":1,"context":[],"waitingFor":[{"line":5,"node":1,"type":"event","description":"catch Chat.Reply with thread = \"t1\"","until":3374668615255},{"line":4,"node":0,"type":"expiry","description":"expire 18250d","until":3374668615255}],"held":[]}');
INSERT INTO public.temporal_home VALUES ('01a29951-be78-7c3f-9408-cb134103f84d');
INSERT INTO public.wait_shapes VALUES ('{\"packName\":\"Chat\",\"name\":\"Reply\",\"paths\":[\"thread\"]}', '{"packName":"Chat","name":"Reply","paths":["thread"]}');
INSERT INTO public.wait_shapes VALUES ('{\"packName\":\"Chat\",\"name\":\"Count\",\"paths\":[]}', '{"packName":"Chat","name":"Count","paths":[]}');
INSERT INTO public.waits VALUES ('inner-mxxgk0nh83917824bdf3', 1, '[\"Chat\",\"Reply\",[[\"thread\",\"t1\"]]]', '{"runId":"inner-mxxgk0nh83917824bdf3","flow":"inner","wait":1,"line":5,"pattern":{"packName":"Chat","name":"Reply","match":[["thread","{{ Input }}"]]},"match":[["thread","t1"]],"scope":{"context":[],"names":[]},"from":{"position":4,"time":1797868615255},"key":"[\"Chat\",\"Reply\",[[\"thread\",\"t1\"]]]"}');
INSERT INTO public.waits VALUES ('tally-mxxgjy7t9e6eafd545bb', 9, '[\"Chat\",\"Count\",[]]', '{"runId":"tally-mxxgjy7t9e6eafd545bb","flow":"tally","wait":9,"line":6,"pattern":{"packName":"Chat","name":"Count"},"match":[],"scope":{"context":[["last","8"]],"event":15,"names":[]},"from":{"position":15,"time":1797868630866},"key":"[\"Chat\",\"Count\",[]]"}');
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
