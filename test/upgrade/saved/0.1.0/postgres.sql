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
    trigger_position bigint,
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
CREATE TABLE public.kept_events (
    "position" bigint NOT NULL,
    review_at bigint NOT NULL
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
CREATE TABLE public.retention_mark (
    turns_until bigint NOT NULL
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
    version_id text NOT NULL COLLATE pg_catalog."C",
    key text NOT NULL COLLATE pg_catalog."C",
    data text NOT NULL
);
CREATE TABLE public.waits (
    run_id text NOT NULL COLLATE pg_catalog."C",
    wait bigint NOT NULL,
    match_key text COLLATE pg_catalog."C",
    data text NOT NULL
);
INSERT INTO public.actions OVERRIDING SYSTEM VALUE VALUES (1, 'my12r70qe77821a4b7d1', 'release-my12r6wcd8428ad66951', 'release', 'build', 'Ci', 'Build', '[]', 'release","build","Ci","Build","[]', 'PENDING', 1798087303586, 1, 'start', 1798087303745, 1798087303745, NULL, 1, NULL, '{"packName":"Ci","name":"Build","packLabels":[],"stepId":"build","wait":1,"attempt":1,"context":[["branch","taken"]],"cause":{"position":1,"time":1798087303586},"trigger":1,"id":"my12r70qe77821a4b7d1","runId":"release-my12r6wcd8428ad66951","flow":"release","lineage":{"origin":"1","flows":["release"]},"states":[{"value":"NEW","time":1798087303745},{"value":"PENDING","time":1798087303745}]}', 'null');
INSERT INTO public.actions OVERRIDING SYSTEM VALUE VALUES (2, 'my12r766d2a612021199', 'release-my12r71webf0e384b221', 'release', 'build', 'Ci', 'Build', '[]', 'release","build","Ci","Build","[]', 'NEW', 1798087303795, 3, 'start', 1798087303947, 1798087303947, NULL, 3, NULL, '{"packName":"Ci","name":"Build","packLabels":[],"stepId":"build","wait":1,"attempt":1,"context":[["branch","untaken"]],"cause":{"position":3,"time":1798087303795},"trigger":3,"id":"my12r766d2a612021199","runId":"release-my12r71webf0e384b221","flow":"release","lineage":{"origin":"3","flows":["release"]},"states":[{"value":"NEW","time":1798087303947}]}', 'null');
INSERT INTO public.datastore VALUES ('target', 1798087303444, 10, '{"key":"target","description":"","contentType":"text/plain;charset=UTF-8"}', '\x70726f64756374696f6e');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (1, 1, '{"position":1,"flow":"release","type":"started","runId":"release-my12r6wcd8428ad66951"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (2, 3, '{"position":3,"flow":"release","type":"started","runId":"release-my12r71webf0e384b221"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (3, 8, '{"position":8,"type":"woke","flow":"tally","runId":"tally-my12r73v0eff7e58b80f"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (4, 9, '{"position":9,"type":"woke","flow":"tally","runId":"tally-my12r73v0eff7e58b80f"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (5, 10, '{"position":10,"type":"woke","flow":"tally","runId":"tally-my12r73v0eff7e58b80f"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (6, 11, '{"position":11,"type":"woke","flow":"tally","runId":"tally-my12r73v0eff7e58b80f"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (7, 12, '{"position":12,"type":"woke","flow":"tally","runId":"tally-my12r73v0eff7e58b80f"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (8, 13, '{"position":13,"type":"woke","flow":"tally","runId":"tally-my12r73v0eff7e58b80f"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (9, 14, '{"position":14,"type":"woke","flow":"tally","runId":"tally-my12r73v0eff7e58b80f"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (10, 15, '{"position":15,"type":"woke","flow":"tally","runId":"tally-my12r73v0eff7e58b80f"}');
INSERT INTO public.events VALUES (1, 1798087303586, 'Ci', 'Ci","Pushed', 7, '{"kind":"event","pack":{"id":"Ci","name":"Ci","labels":[]},"name":"Pushed"}', '"taken"');
INSERT INTO public.events VALUES (3, 1798087303795, 'Ci', 'Ci","Pushed', 9, '{"kind":"event","pack":{"id":"Ci","name":"Ci","labels":[]},"name":"Pushed"}', '"untaken"');
INSERT INTO public.events VALUES (8, 1798087303947, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"1"');
INSERT INTO public.events VALUES (9, 1798087304159, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"2"');
INSERT INTO public.events VALUES (10, 1798087304310, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"3"');
INSERT INTO public.events VALUES (11, 1798087304475, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"4"');
INSERT INTO public.events VALUES (12, 1798087304610, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"5"');
INSERT INTO public.events VALUES (13, 1798087305823, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"6"');
INSERT INTO public.events VALUES (14, 1798087305926, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"7"');
INSERT INTO public.events VALUES (15, 1798087305998, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"8"');
INSERT INTO public.flow_versions VALUES ('2b7838cf-6891-4523-84d8-3734d00f2d9e', 'release', 0, NULL, 1798087303466, NULL, '{"kind":"steps","name":"release","steps":[{"id":"build","event":{"packName":"Ci","name":"Pushed","context":[["branch","{{ Event.Payload }}"]]},"command":{"packName":"Ci","name":"Build"}},{"id":"step-2","anonymous":true,"dependsOn":["build"],"event":{"packName":"Ci","name":"Built"},"command":{"packName":"Ci","name":"Ship","input":"\"{{ Context.branch }} to {{ datastore(''target'') }}\""}}]}', '{"name":"release","steps":[{"id":"build","event":{"name":"Pushed","packName":"Ci"},"context":{"branch":"{{ Event.Payload }}"},"command":{"name":"Build","packName":"Ci","input":null}},{"dependsOn":["build"],"event":{"name":"Built","packName":"Ci"},"command":{"name":"Ship","packName":"Ci","input":"{{ Context.branch }} to {{ datastore(''target'') }}"}}]}', '"\nname: release\nsteps:\n  - id: build\n    event: { packName: Ci, name: Pushed }\n    context: { branch: \"{{ Event.Payload }}\" }\n    command: { packName: Ci, name: Build }\n  - dependsOn: [build]\n    event: { packName: Ci, name: Built }\n    command: { packName: Ci, name: Ship, input: \"{{ Context.branch }} to {{ datastore(''target'') }}\" }"');
INSERT INTO public.flow_versions VALUES ('008948c7-3cf8-4ac0-aade-b10a53d7ae9e', 'inner', 0, NULL, 1798087303491, NULL, '{"kind":"script","name":"inner","triggers":[],"body":[{"node":0,"line":4,"type":"do","body":[{"node":1,"line":5,"type":"catch","pattern":{"packName":"Chat","name":"Reply","match":[["thread","{{ Input }}"]]}}],"expire":{"after":1576800000000}},{"node":2,"line":7,"type":"exit","result":"done","output":"\"{{ Event.Payload.word }}\""}]}', '{"name":"inner","do":[{"do":[{"catch":{"packName":"Chat","name":"Reply","match":{"thread":"{{ Input }}"}}}],"expire":"18250d"},{"exit":"done","output":"{{ Event.Payload.word }}"}]}', '"\nname: inner\ndo:\n  - do:\n      - catch: { packName: Chat, name: Reply, match: { thread: \"{{ Input }}\" } }\n    expire: 18250d\n  - exit: done\n    output: \"{{ Event.Payload.word }}\""');
INSERT INTO public.flow_versions VALUES ('b45616ac-c372-4bb1-abdf-5544c4a2fefc', 'outer', 0, NULL, 1798087303555, NULL, '{"kind":"script","name":"outer","triggers":[],"body":[{"node":0,"line":4,"type":"chain","chain":{"flow":"middle","input":"\"{{ Input }}\""},"as":"child"},{"node":1,"line":6,"type":"exit","result":"done","output":"\"outer {{ child.Output }}\""}]}', '{"name":"outer","do":[{"chain":{"flow":"middle","input":"{{ Input }}"},"as":"child"},{"exit":"done","output":"outer {{ child.Output }}"}]}', '"\nname: outer\ndo:\n  - chain: { flow: middle, input: \"{{ Input }}\" }\n    as: child\n  - exit: done\n    output: \"outer {{ child.Output }}\""');
INSERT INTO public.flow_versions VALUES ('f1d9a946-6652-4105-b8f5-eec86f969ad0', 'tally', 0, NULL, 1798087303580, NULL, '{"kind":"script","name":"tally","concurrency":{"key":"only","mode":"queue"},"triggers":[],"body":[{"node":0,"line":5,"type":"state","label":"next"},{"node":1,"line":6,"type":"catch","pattern":{"packName":"Chat","name":"Count"}},{"node":2,"line":7,"type":"if","condition":"{{ Event.Payload == ''stop'' }}","then":[{"node":3,"line":8,"type":"exit","result":"done","output":"\"{{ Context.last }}\""}]},{"node":4,"line":9,"type":"context","entries":[["last","{{ Event.Payload }}"]]},{"node":5,"line":10,"type":"jump","label":"next"}]}', '{"name":"tally","concurrency":{"key":"only","mode":"queue"},"do":[{"state":"next"},{"catch":{"packName":"Chat","name":"Count"}},{"if":"{{ Event.Payload == ''stop'' }}","then":[{"exit":"done","output":"{{ Context.last }}"}]},{"context":{"last":"{{ Event.Payload }}"}},{"jump":"next"}]}', '"\nname: tally\nconcurrency: { key: only, mode: queue }\ndo:\n  - state: next\n  - catch: { packName: Chat, name: Count }\n  - if: \"{{ Event.Payload == ''stop'' }}\"\n    then: [{ exit: done, output: \"{{ Context.last }}\" }]\n  - context: { last: \"{{ Event.Payload }}\" }\n  - jump: next"');
INSERT INTO public.flow_versions VALUES ('ca4f8bcf-d5d6-4b2c-ad11-cdc4fc828833', 'middle', 0, 15, 1798087303528, 1798087306103, '{"kind":"script","name":"middle","triggers":[],"body":[{"node":0,"line":4,"type":"chain","chain":{"flow":"inner","input":"\"{{ Input }}\""},"as":"child"},{"node":1,"line":6,"type":"exit","result":"done","output":"\"middle {{ child.Output }}\""}]}', '{"name":"middle","do":[{"chain":{"flow":"inner","input":"{{ Input }}"},"as":"child"},{"exit":"done","output":"middle {{ child.Output }}"}]}', '"\nname: middle\ndo:\n  - chain: { flow: inner, input: \"{{ Input }}\" }\n    as: child\n  - exit: done\n    output: \"middle {{ child.Output }}\""');
INSERT INTO public.log_head VALUES (15, 1798087306054, 'fb73382e-b243-4dbd-a34e-3f96687281ca');
INSERT INTO public.migrations VALUES (1, 1798087301275);
INSERT INTO public.packs VALUES ('Ci', 1798087303427, '{"id":"Ci","name":"Ci","labels":[],"commands":[],"events":[],"links":[]}');
INSERT INTO public.packs VALUES ('Console', 1798087305813, '{"id":"Console","name":"Console","labels":[],"commands":[{"name":"Print","events":["Printed"]}],"events":[{"name":"KeyDown","links":[]},{"name":"KeyUp","links":[]},{"name":"MouseDown","links":[]},{"name":"MouseUp","links":[]},{"name":"Click","links":[]},{"name":"*","links":[]},{"name":"Printed","links":[]}],"links":[]}');
INSERT INTO public.packs VALUES ('Chat', 1798087305823, '{"id":"Chat","name":"Chat","labels":[],"commands":[],"events":[],"links":[]}');
INSERT INTO public.retention_mark VALUES (0);
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (1, 'release-my12r6wcd8428ad66951', 1798087303745, 1, '{"type":"started","message":"Started by Ci.Pushed","event":1,"time":1798087303745}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (2, 'release-my12r6wcd8428ad66951', 1798087303745, NULL, '{"type":"command","message":"Ci.Build","actionId":"my12r70qe77821a4b7d1","time":1798087303745,"step":"build"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (3, 'release-my12r71webf0e384b221', 1798087303947, 3, '{"type":"started","message":"Started by Ci.Pushed","event":3,"time":1798087303947}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (4, 'release-my12r71webf0e384b221', 1798087303947, NULL, '{"type":"command","message":"Ci.Build","actionId":"my12r766d2a612021199","time":1798087303947,"step":"build"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (5, 'outer-my12r72vf927ba7c762a', 1798087303947, NULL, '{"type":"started","message":"Started","time":1798087303947}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (6, 'outer-my12r72vf927ba7c762a', 1798087303947, NULL, '{"type":"chain","message":"chain middle","childId":"middle-my12r76h05a40f5a57cb","time":1798087303947,"step":"statement-1","line":4}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (7, 'tally-my12r73v0eff7e58b80f', 1798087304012, NULL, '{"type":"started","message":"Started","time":1798087304012}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (8, 'tally-my12r73v0eff7e58b80f', 1798087304012, 8, '{"type":"caught","message":"Chat.Count","event":8,"time":1798087304012,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (9, 'tally-my12r73v0eff7e58b80f', 1798087304012, NULL, '{"type":"jump","message":"jump next","time":1798087304012,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (10, 'middle-my12r76h05a40f5a57cb', 1798087304199, NULL, '{"type":"started","message":"Started","time":1798087304199}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (11, 'middle-my12r76h05a40f5a57cb', 1798087304199, NULL, '{"type":"chain","message":"chain inner","childId":"inner-my12r7dc91048abd3157","time":1798087304199,"step":"statement-1","line":4}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (12, 'tally-my12r73v0eff7e58b80f', 1798087304263, 9, '{"type":"caught","message":"Chat.Count","event":9,"time":1798087304263,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (13, 'tally-my12r73v0eff7e58b80f', 1798087304263, NULL, '{"type":"jump","message":"jump next","time":1798087304263,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (14, 'tally-my12r73v0eff7e58b80f', 1798087304409, 10, '{"type":"caught","message":"Chat.Count","event":10,"time":1798087304409,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (15, 'tally-my12r73v0eff7e58b80f', 1798087304409, NULL, '{"type":"jump","message":"jump next","time":1798087304409,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (16, 'inner-my12r7dc91048abd3157', 1798087304409, NULL, '{"type":"started","message":"Started","time":1798087304409}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (17, 'tally-my12r73v0eff7e58b80f', 1798087304539, 11, '{"type":"caught","message":"Chat.Count","event":11,"time":1798087304539,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (18, 'tally-my12r73v0eff7e58b80f', 1798087304539, NULL, '{"type":"jump","message":"jump next","time":1798087304539,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (19, 'tally-my12r73v0eff7e58b80f', 1798087305658, 12, '{"type":"caught","message":"Chat.Count","event":12,"time":1798087305658,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (20, 'tally-my12r73v0eff7e58b80f', 1798087305658, NULL, '{"type":"jump","message":"jump next","time":1798087305658,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (21, 'tally-my12r73v0eff7e58b80f', 1798087305876, 13, '{"type":"caught","message":"Chat.Count","event":13,"time":1798087305876,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (22, 'tally-my12r73v0eff7e58b80f', 1798087305876, NULL, '{"type":"jump","message":"jump next","time":1798087305876,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (23, 'tally-my12r73v0eff7e58b80f', 1798087305968, 14, '{"type":"caught","message":"Chat.Count","event":14,"time":1798087305968,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (24, 'tally-my12r73v0eff7e58b80f', 1798087305968, NULL, '{"type":"jump","message":"jump next","time":1798087305968,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (25, 'tally-my12r73v0eff7e58b80f', 1798087306054, 15, '{"type":"caught","message":"Chat.Count","event":15,"time":1798087306054,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (26, 'tally-my12r73v0eff7e58b80f', 1798087306054, NULL, '{"type":"jump","message":"jump next","time":1798087306054,"line":10}');
INSERT INTO public.run_turns VALUES ('release-my12r6wcd8428ad66951', 1, '{"conditions":{"now":1798087303745,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"send","reply":{"actionId":"my12r70qe77821a4b7d1","queued":{"position":2,"time":1798087303745}}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('release-my12r71webf0e384b221', 1, '{"conditions":{"now":1798087303947,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"send","reply":{"actionId":"my12r766d2a612021199","queued":{"position":7,"time":1798087303947}}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('outer-my12r72vf927ba7c762a', 1, '{"conditions":{"now":1798087303947,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"chain","reply":{"childId":"middle-my12r76h05a40f5a57cb"}}],"children":[{"start":{"runId":"middle-my12r76h05a40f5a57cb","flow":{"kind":"script","name":"middle","triggers":[],"body":[{"node":0,"line":4,"type":"chain","chain":{"flow":"inner","input":"\"{{ Input }}\""},"as":"child"},{"node":1,"line":6,"type":"exit","result":"done","output":"\"middle {{ child.Output }}\""}]},"state":{"seed":{"cursor":{"position":4,"time":1798087303831},"clock":{"position":4,"time":1798087303831}},"cursor":{"position":4,"time":1798087303831},"clock":{"position":4,"time":1798087303831},"delivered":0,"nextWait":1,"openWaits":[],"arrived":[],"busySteps":0,"context":[],"history":[]}},"trigger":"chain"}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('middle-my12r76h05a40f5a57cb', 1, '{"conditions":{"now":1798087304199,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"chain","reply":{"childId":"inner-my12r7dc91048abd3157"}}],"children":[{"start":{"runId":"inner-my12r7dc91048abd3157","flow":{"kind":"script","name":"inner","triggers":[],"body":[{"node":0,"line":4,"type":"do","body":[{"node":1,"line":5,"type":"catch","pattern":{"packName":"Chat","name":"Reply","match":[["thread","{{ Input }}"]]}}],"expire":{"after":1576800000000}},{"node":2,"line":7,"type":"exit","result":"done","output":"\"{{ Event.Payload.word }}\""}]},"state":{"seed":{"cursor":{"position":4,"time":1798087303831},"clock":{"position":4,"time":1798087303831}},"cursor":{"position":4,"time":1798087303831},"clock":{"position":4,"time":1798087303831},"delivered":0,"nextWait":1,"openWaits":[],"arrived":[],"busySteps":0,"context":[],"history":[]}},"trigger":"chain"}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('inner-my12r7dc91048abd3157', 1, '{"conditions":{"now":1798087304409,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":4,"answers":[{"to":"listen","reply":{"match":[["thread","t1"]]}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('tally-my12r73v0eff7e58b80f', 5, '{"conditions":{"now":1798087305658,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":10,"unsignalled":[{"type":"event","position":12,"time":1798087304610,"wait":5,"packName":"Chat","name":"Count","id":10}],"moves":9,"answers":[{"to":"condition","reply":{"holds":false}},{"to":"context","reply":{"context":[["last","5"]]}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('tally-my12r73v0eff7e58b80f', 6, '{"conditions":{"now":1798087305876,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":11,"unsignalled":[{"type":"event","position":13,"time":1798087305823,"wait":6,"packName":"Chat","name":"Count","id":11}],"moves":9,"answers":[{"to":"condition","reply":{"holds":false}},{"to":"context","reply":{"context":[["last","6"]]}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('tally-my12r73v0eff7e58b80f', 7, '{"conditions":{"now":1798087305968,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":12,"unsignalled":[{"type":"event","position":14,"time":1798087305926,"wait":7,"packName":"Chat","name":"Count","id":12}],"moves":9,"answers":[{"to":"condition","reply":{"holds":false}},{"to":"context","reply":{"context":[["last","7"]]}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('tally-my12r73v0eff7e58b80f', 8, '{"conditions":{"now":1798087306054,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":13,"unsignalled":[{"type":"event","position":15,"time":1798087305998,"wait":8,"packName":"Chat","name":"Count","id":13}],"moves":9,"answers":[{"to":"condition","reply":{"holds":false}},{"to":"context","reply":{"context":[["last","8"]]}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_values VALUES ('outer-my12r72vf927ba7c762a', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('tally-my12r73v0eff7e58b80f', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('tally-my12r75109c53c303ca9', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('middle-my12r76h05a40f5a57cb', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('inner-my12r7dc91048abd3157', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('tally-my12r73v0eff7e58b80f', 'checkpoint', '{"turns":4,"state":{"cursor":{"position":11,"time":1798087304475},"clock":{"position":11,"time":1798087304475},"delivered":9,"nextWait":6,"openWaits":[5],"arrived":[],"busySteps":6,"context":[["last","4"]],"history":[{"type":"started","message":"Started","time":1798087304012},{"type":"caught","message":"Chat.Count","event":8,"time":1798087304012,"line":6},{"type":"jump","message":"jump next","time":1798087304012,"line":10},{"type":"caught","message":"Chat.Count","event":9,"time":1798087304263,"line":6},{"type":"jump","message":"jump next","time":1798087304263,"line":10},{"type":"caught","message":"Chat.Count","event":10,"time":1798087304409,"line":6},{"type":"jump","message":"jump next","time":1798087304409,"line":10},{"type":"caught","message":"Chat.Count","event":11,"time":1798087304539,"line":6},{"type":"jump","message":"jump next","time":1798087304539,"line":10}],"script":{"frames":[{"began":{"position":5,"time":1798087303867},"branch":{"name":"do","next":2}},{"node":1,"began":{"position":11,"time":1798087304475},"block":{"members":[{"node":1,"phase":"waiting","from":{"position":11,"time":1798087304475},"wait":5}],"caught":[]}}],"names":[],"previous":{"position":11,"time":1798087304475},"queued":[],"resumes":{},"cycle":[],"event":11},"waited":true}}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (1, 'release-my12r6wcd8428ad66951', 'release', '2b7838cf-6891-4523-84d8-3734d00f2d9e', 'running', 'release","running', 1798087303586, NULL, NULL, NULL, NULL, '{"id":"release-my12r6wcd8428ad66951","lineage":{"origin":"1","flows":["release"]},"seed":{"cursor":{"position":1,"time":1798087303586},"clock":{"position":1,"time":1798087303586},"trigger":{"position":1,"packName":"Ci","name":"Pushed"},"steps":[{"index":0,"context":[["branch","taken"]]}]},"flow":"release","versionId":"2b7838cf-6891-4523-84d8-3734d00f2d9e","status":"running","createdAt":1798087303586,"turns":1,"context":[["branch","taken"]],"waitingFor":[{"step":"build","type":"command","description":"result of Ci.Build","actionId":"my12r70qe77821a4b7d1"}],"held":[],"heldActions":["my12r70qe77821a4b7d1"]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (5, 'tally-my12r75109c53c303ca9', 'tally', 'f1d9a946-6652-4105-b8f5-eec86f969ad0', 'queued', 'tally","queued', 1798087303909, NULL, NULL, NULL, 'tally","only', '{"id":"tally-my12r75109c53c303ca9","key":"only","seed":{"cursor":{"position":6,"time":1798087303909},"clock":{"position":6,"time":1798087303909}},"lineage":{"origin":"tally-my12r75109c53c303ca9","flows":["tally"]},"flow":"tally","versionId":"f1d9a946-6652-4105-b8f5-eec86f969ad0","status":"queued","createdAt":1798087303909,"turns":0,"context":[],"waitingFor":[],"held":[]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (2, 'release-my12r71webf0e384b221', 'release', '2b7838cf-6891-4523-84d8-3734d00f2d9e', 'running', 'release","running', 1798087303795, NULL, NULL, NULL, NULL, '{"id":"release-my12r71webf0e384b221","lineage":{"origin":"3","flows":["release"]},"seed":{"cursor":{"position":3,"time":1798087303795},"clock":{"position":3,"time":1798087303795},"trigger":{"position":3,"packName":"Ci","name":"Pushed"},"steps":[{"index":0,"context":[["branch","untaken"]]}]},"flow":"release","versionId":"2b7838cf-6891-4523-84d8-3734d00f2d9e","status":"running","createdAt":1798087303795,"turns":1,"context":[["branch","untaken"]],"waitingFor":[{"step":"build","type":"command","description":"result of Ci.Build","actionId":"my12r766d2a612021199"}],"held":[],"heldActions":["my12r766d2a612021199"]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (3, 'outer-my12r72vf927ba7c762a', 'outer', 'b45616ac-c372-4bb1-abdf-5544c4a2fefc', 'running', 'outer","running', 1798087303831, NULL, NULL, NULL, NULL, '{"id":"outer-my12r72vf927ba7c762a","seed":{"cursor":{"position":4,"time":1798087303831},"clock":{"position":4,"time":1798087303831}},"lineage":{"origin":"outer-my12r72vf927ba7c762a","flows":["outer"]},"flow":"outer","versionId":"b45616ac-c372-4bb1-abdf-5544c4a2fefc","status":"running","createdAt":1798087303831,"turns":1,"context":[],"waitingFor":[{"step":"statement-1","line":4,"node":0,"type":"child","description":"chain middle","childId":"middle-my12r76h05a40f5a57cb"}],"held":[],"heldActions":[]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (4, 'tally-my12r73v0eff7e58b80f', 'tally', 'f1d9a946-6652-4105-b8f5-eec86f969ad0', 'running', 'tally","running', 1798087303867, NULL, NULL, NULL, 'tally","only', '{"id":"tally-my12r73v0eff7e58b80f","key":"only","seed":{"cursor":{"position":5,"time":1798087303867},"clock":{"position":5,"time":1798087303867}},"lineage":{"origin":"15","flows":["tally"]},"flow":"tally","versionId":"f1d9a946-6652-4105-b8f5-eec86f969ad0","status":"running","createdAt":1798087303867,"turns":8,"context":[["last","8"]],"waitingFor":[{"line":6,"node":1,"type":"event","description":"catch Chat.Count"}],"held":[15],"heldActions":[]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (6, 'middle-my12r76h05a40f5a57cb', 'middle', 'ca4f8bcf-d5d6-4b2c-ad11-cdc4fc828833', 'running', 'middle","running', 1798087303947, NULL, 'outer-my12r72vf927ba7c762a', 'outer-my12r72vf927ba7c762a', NULL, '{"id":"middle-my12r76h05a40f5a57cb","ancestors":[{"id":"outer-my12r72vf927ba7c762a","flow":"outer"}],"parentWait":1,"seed":{"cursor":{"position":4,"time":1798087303831},"clock":{"position":4,"time":1798087303831}},"lineage":{"origin":"outer-my12r72vf927ba7c762a","flows":["outer","middle"]},"flow":"middle","versionId":"ca4f8bcf-d5d6-4b2c-ad11-cdc4fc828833","status":"running","createdAt":1798087303947,"turns":1,"context":[],"waitingFor":[{"step":"statement-1","line":4,"node":0,"type":"child","description":"chain inner","childId":"inner-my12r7dc91048abd3157"}],"held":[],"heldActions":[]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (7, 'inner-my12r7dc91048abd3157', 'inner', '008948c7-3cf8-4ac0-aade-b10a53d7ae9e', 'running', 'inner","running', 1798087304199, NULL, 'middle-my12r76h05a40f5a57cb', 'outer-my12r72vf927ba7c762a', NULL, '{"id":"inner-my12r7dc91048abd3157","ancestors":[{"id":"outer-my12r72vf927ba7c762a","flow":"outer"},{"id":"middle-my12r76h05a40f5a57cb","flow":"middle"}],"parentWait":1,"seed":{"cursor":{"position":4,"time":1798087303831},"clock":{"position":4,"time":1798087303831}},"lineage":{"origin":"outer-my12r72vf927ba7c762a","flows":["outer","middle","inner"]},"flow":"inner","versionId":"008948c7-3cf8-4ac0-aade-b10a53d7ae9e","status":"running","createdAt":1798087304199,"turns":1,"context":[],"waitingFor":[{"line":5,"node":1,"type":"event","description":"catch Chat.Reply with thread = \"t1\"","until":3374887303831},{"line":4,"node":0,"type":"expiry","description":"expire 18250d","until":3374887303831}],"held":[],"heldActions":[]}');
INSERT INTO public.temporal_home VALUES ('01a2a65a-d77b-7657-b1e0-8f35a3b19975');
INSERT INTO public.wait_shapes VALUES ('008948c7-3cf8-4ac0-aade-b10a53d7ae9e', '{\"packName\":\"Chat\",\"name\":\"Reply\",\"paths\":[\"thread\"]}', '{"packName":"Chat","name":"Reply","paths":["thread"]}');
INSERT INTO public.wait_shapes VALUES ('f1d9a946-6652-4105-b8f5-eec86f969ad0', '{\"packName\":\"Chat\",\"name\":\"Count\",\"paths\":[]}', '{"packName":"Chat","name":"Count","paths":[]}');
INSERT INTO public.waits VALUES ('inner-my12r7dc91048abd3157', 1, '[\"Chat\",\"Reply\",[[\"thread\",\"t1\"]]]', '{"runId":"inner-my12r7dc91048abd3157","flow":"inner","wait":1,"line":5,"pattern":{"packName":"Chat","name":"Reply","match":[["thread","{{ Input }}"]]},"match":[["thread","t1"]],"scope":{"context":[],"names":[]},"from":{"position":4,"time":1798087303831},"key":"[\"Chat\",\"Reply\",[[\"thread\",\"t1\"]]]"}');
INSERT INTO public.waits VALUES ('tally-my12r73v0eff7e58b80f', 9, '[\"Chat\",\"Count\",[]]', '{"runId":"tally-my12r73v0eff7e58b80f","flow":"tally","wait":9,"line":6,"pattern":{"packName":"Chat","name":"Count"},"match":[],"scope":{"context":[["last","8"]],"event":15,"names":[]},"from":{"position":15,"time":1798087305998},"key":"[\"Chat\",\"Count\",[]]"}');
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
ALTER TABLE ONLY public.kept_events
    ADD CONSTRAINT kept_events_pkey PRIMARY KEY ("position");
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
    ADD CONSTRAINT wait_shapes_pkey PRIMARY KEY (version_id, key);
ALTER TABLE ONLY public.waits
    ADD CONSTRAINT waits_pkey PRIMARY KEY (run_id, wait);
CREATE INDEX actions_by_activity ON public.actions USING btree (kind_key, updated_at, seq) WHERE (kind_key IS NOT NULL);
CREATE INDEX actions_by_deadline ON public.actions USING btree (deadline) WHERE ((state = 'NEW'::text) AND (deadline IS NOT NULL));
CREATE INDEX actions_by_result ON public.actions USING btree (result_position) WHERE (result_position IS NOT NULL);
CREATE UNIQUE INDEX actions_by_run ON public.actions USING btree (run_id, kind_key);
CREATE INDEX actions_by_trigger ON public.actions USING btree (trigger_position) WHERE (trigger_position IS NOT NULL);
CREATE INDEX actions_queue ON public.actions USING btree (pack_key, cause_time, cause_position, seq) WHERE (state = 'NEW'::text);
CREATE INDEX actions_untaken ON public.actions USING btree (run_id, state, seq) WHERE (state = 'NEW'::text);
CREATE INDEX event_notes_by_position ON public.event_notes USING btree ("position", id);
CREATE INDEX events_by_pack ON public.events USING btree (pack_key, "position");
CREATE INDEX events_by_topic ON public.events USING btree (topic, "time", "position");
CREATE UNIQUE INDEX flow_versions_live ON public.flow_versions USING btree (flow_key) WHERE (live_until IS NULL);
CREATE INDEX idempotency_keys_by_age ON public.idempotency_keys USING btree (created_at);
CREATE INDEX kept_events_by_review ON public.kept_events USING btree (review_at);
CREATE INDEX laps_by_age ON public.laps USING btree (updated_at);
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
CREATE INDEX runs_by_version ON public.runs USING btree (version_id);
CREATE INDEX runs_live_by_parent ON public.runs USING btree (parent_id, ended_at, seq) WHERE ((parent_id IS NOT NULL) AND (ended_at IS NULL));
CREATE INDEX runs_live_by_root ON public.runs USING btree (root_id, flow_key) WHERE ((root_id IS NOT NULL) AND (ended_at IS NULL));
CREATE INDEX waits_by_key ON public.waits USING btree (match_key) WHERE (match_key IS NOT NULL);
