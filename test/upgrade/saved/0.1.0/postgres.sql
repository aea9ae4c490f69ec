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
INSERT INTO public.actions OVERRIDING SYSTEM VALUE VALUES (1, 'mxxi338hcaeda059028c', 'release-mxxi325i39f4347474bd', 'release', 'build', 'Ci', 'Build', '[]', 'release","build","Ci","Build","[]', 'PENDING', 1797871186792, 1, 'start', 1797871188225, 1797871188394, NULL, 1, NULL, '{"packName":"Ci","name":"Build","packLabels":[],"stepId":"build","wait":1,"attempt":1,"context":[["branch","taken"]],"cause":{"position":1,"time":1797871186792},"trigger":1,"id":"mxxi338hcaeda059028c","runId":"release-mxxi325i39f4347474bd","flow":"release","lineage":{"origin":"1","flows":["release"]},"states":[{"value":"NEW","time":1797871188225},{"value":"PENDING","time":1797871188394}]}', 'null');
INSERT INTO public.actions OVERRIDING SYSTEM VALUE VALUES (2, 'mxxi33rh3af5793248f3', 'release-mxxi33e4e0fd76174cbb', 'release', 'build', 'Ci', 'Build', '[]', 'release","build","Ci","Build","[]', 'NEW', 1797871188449, 3, 'start', 1797871188897, 1797871188897, NULL, 3, NULL, '{"packName":"Ci","name":"Build","packLabels":[],"stepId":"build","wait":1,"attempt":1,"context":[["branch","untaken"]],"cause":{"position":3,"time":1797871188449},"trigger":3,"id":"mxxi33rh3af5793248f3","runId":"release-mxxi33e4e0fd76174cbb","flow":"release","lineage":{"origin":"3","flows":["release"]},"states":[{"value":"NEW","time":1797871188897}]}', 'null');
INSERT INTO public.datastore VALUES ('target', 1797871186278, 10, '{"key":"target","description":"","contentType":"text/plain;charset=UTF-8"}', '\x70726f64756374696f6e');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (1, 1, '{"position":1,"flow":"release","type":"started","runId":"release-mxxi325i39f4347474bd"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (2, 3, '{"position":3,"flow":"release","type":"started","runId":"release-mxxi33e4e0fd76174cbb"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (3, 8, '{"position":8,"type":"woke","flow":"tally","runId":"tally-mxxi33kx574fc5271cc0"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (4, 9, '{"position":9,"type":"woke","flow":"tally","runId":"tally-mxxi33kx574fc5271cc0"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (5, 10, '{"position":10,"type":"woke","flow":"tally","runId":"tally-mxxi33kx574fc5271cc0"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (6, 11, '{"position":11,"type":"woke","flow":"tally","runId":"tally-mxxi33kx574fc5271cc0"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (7, 12, '{"position":12,"type":"woke","flow":"tally","runId":"tally-mxxi33kx574fc5271cc0"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (8, 13, '{"position":13,"type":"woke","flow":"tally","runId":"tally-mxxi33kx574fc5271cc0"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (9, 14, '{"position":14,"type":"woke","flow":"tally","runId":"tally-mxxi33kx574fc5271cc0"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (10, 15, '{"position":15,"type":"woke","flow":"tally","runId":"tally-mxxi33kx574fc5271cc0"}');
INSERT INTO public.events VALUES (1, 1797871186792, 'Ci', 'Ci","Pushed', 7, '{"kind":"event","pack":{"id":"Ci","name":"Ci","labels":[]},"name":"Pushed"}', '"taken"');
INSERT INTO public.events VALUES (3, 1797871188449, 'Ci', 'Ci","Pushed', 9, '{"kind":"event","pack":{"id":"Ci","name":"Ci","labels":[]},"name":"Pushed"}', '"untaken"');
INSERT INTO public.events VALUES (8, 1797871189286, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"1"');
INSERT INTO public.events VALUES (9, 1797871190099, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"2"');
INSERT INTO public.events VALUES (10, 1797871191269, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"3"');
INSERT INTO public.events VALUES (11, 1797871191956, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"4"');
INSERT INTO public.events VALUES (12, 1797871192470, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"5"');
INSERT INTO public.events VALUES (13, 1797871193521, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"6"');
INSERT INTO public.events VALUES (14, 1797871193987, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"7"');
INSERT INTO public.events VALUES (15, 1797871194542, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"8"');
INSERT INTO public.flow_versions VALUES ('ce927f07-7b24-4212-a3b6-93d74ca32c01', 'release', 0, NULL, 1797871186372, NULL, '{"kind":"steps","name":"release","steps":[{"id":"build","event":{"packName":"Ci","name":"Pushed","context":[["branch","{{ Event.Payload }}"]]},"command":{"packName":"Ci","name":"Build"}},{"id":"step-2","anonymous":true,"dependsOn":["build"],"event":{"packName":"Ci","name":"Built"},"command":{"packName":"Ci","name":"Ship","input":"\"{{ Context.branch }} to {{ datastore(''target'') }}\""}}]}', '{"name":"release","steps":[{"id":"build","event":{"name":"Pushed","packName":"Ci"},"context":{"branch":"{{ Event.Payload }}"},"command":{"name":"Build","packName":"Ci","input":null}},{"dependsOn":["build"],"event":{"name":"Built","packName":"Ci"},"command":{"name":"Ship","packName":"Ci","input":"{{ Context.branch }} to {{ datastore(''target'') }}"}}]}', '"\nname: release\nsteps:\n  - id: build\n    event: { packName: Ci, name: Pushed }\n    context: { branch: \"{{ Event.Payload }}\" }\n    command: { packName: Ci, name: Build }\n  - dependsOn: [build]\n    event: { packName: Ci, name: Built }\n    command: { packName: Ci, name: Ship, input: \"{{ Context.branch }} to {{ datastore(''target'') }}\" }"');
INSERT INTO public.flow_versions VALUES ('847988e5-cee2-4719-bc0a-d0a75e901d94', 'inner', 0, NULL, 1797871186489, NULL, '{"kind":"script","name":"inner","triggers":[],"body":[{"node":0,"line":4,"type":"do","body":[{"node":1,"line":5,"type":"catch","pattern":{"packName":"Chat","name":"Reply","match":[["thread","{{ Input }}"]]}}],"expire":{"after":1576800000000}},{"node":2,"line":7,"type":"exit","result":"done","output":"\"{{ Event.Payload.word }}\""}]}', '{"name":"inner","do":[{"do":[{"catch":{"packName":"Chat","name":"Reply","match":{"thread":"{{ Input }}"}}}],"expire":"18250d"},{"exit":"done","output":"{{ Event.Payload.word }}"}]}', '"\nname: inner\ndo:\n  - do:\n      - catch: { packName: Chat, name: Reply, match: { thread: \"{{ Input }}\" } }\n    expire: 18250d\n  - exit: done\n    output: \"{{ Event.Payload.word }}\""');
INSERT INTO public.flow_versions VALUES ('0905d35f-44c3-416d-b751-90f371c532c0', 'outer', 0, NULL, 1797871186630, NULL, '{"kind":"script","name":"outer","triggers":[],"body":[{"node":0,"line":4,"type":"chain","chain":{"flow":"middle","input":"\"{{ Input }}\""},"as":"child"},{"node":1,"line":6,"type":"exit","result":"done","output":"\"outer {{ child.Output }}\""}]}', '{"name":"outer","do":[{"chain":{"flow":"middle","input":"{{ Input }}"},"as":"child"},{"exit":"done","output":"outer {{ child.Output }}"}]}', '"\nname: outer\ndo:\n  - chain: { flow: middle, input: \"{{ Input }}\" }\n    as: child\n  - exit: done\n    output: \"outer {{ child.Output }}\""');
INSERT INTO public.flow_versions VALUES ('bee597c0-383d-41e8-941e-6f2a934e2395', 'tally', 0, NULL, 1797871186703, NULL, '{"kind":"script","name":"tally","concurrency":{"key":"only","mode":"queue"},"triggers":[],"body":[{"node":0,"line":5,"type":"state","label":"next"},{"node":1,"line":6,"type":"catch","pattern":{"packName":"Chat","name":"Count"}},{"node":2,"line":7,"type":"if","condition":"{{ Event.Payload == ''stop'' }}","then":[{"node":3,"line":8,"type":"exit","result":"done","output":"\"{{ Context.last }}\""}]},{"node":4,"line":9,"type":"context","entries":[["last","{{ Event.Payload }}"]]},{"node":5,"line":10,"type":"jump","label":"next"}]}', '{"name":"tally","concurrency":{"key":"only","mode":"queue"},"do":[{"state":"next"},{"catch":{"packName":"Chat","name":"Count"}},{"if":"{{ Event.Payload == ''stop'' }}","then":[{"exit":"done","output":"{{ Context.last }}"}]},{"context":{"last":"{{ Event.Payload }}"}},{"jump":"next"}]}', '"\nname: tally\nconcurrency: { key: only, mode: queue }\ndo:\n  - state: next\n  - catch: { packName: Chat, name: Count }\n  - if: \"{{ Event.Payload == ''stop'' }}\"\n    then: [{ exit: done, output: \"{{ Context.last }}\" }]\n  - context: { last: \"{{ Event.Payload }}\" }\n  - jump: next"');
INSERT INTO public.flow_versions VALUES ('1007f079-bdfe-4ac2-b8bb-063fc7b77029', 'middle', 0, 15, 1797871186551, 1797871195073, '{"kind":"script","name":"middle","triggers":[],"body":[{"node":0,"line":4,"type":"chain","chain":{"flow":"inner","input":"\"{{ Input }}\""},"as":"child"},{"node":1,"line":6,"type":"exit","result":"done","output":"\"middle {{ child.Output }}\""}]}', '{"name":"middle","do":[{"chain":{"flow":"inner","input":"{{ Input }}"},"as":"child"},{"exit":"done","output":"middle {{ child.Output }}"}]}', '"\nname: middle\ndo:\n  - chain: { flow: inner, input: \"{{ Input }}\" }\n    as: child\n  - exit: done\n    output: \"middle {{ child.Output }}\""');
INSERT INTO public.log_head VALUES (15, 1797871194849, 'bdc718e0-6660-45ba-a747-f904c5425326');
INSERT INTO public.migrations VALUES (1, 1797871176761);
INSERT INTO public.packs VALUES ('Ci', 1797871188395, '{"id":"Ci","name":"Ci","labels":[],"commands":[],"events":[],"links":[]}');
INSERT INTO public.packs VALUES ('Console', 1797871194413, '{"id":"Console","name":"Console","labels":[],"commands":[{"name":"Print","events":["Printed"]}],"events":[{"name":"KeyDown","links":[]},{"name":"KeyUp","links":[]},{"name":"MouseDown","links":[]},{"name":"MouseUp","links":[]},{"name":"Click","links":[]},{"name":"*","links":[]},{"name":"Printed","links":[]}],"links":[]}');
INSERT INTO public.packs VALUES ('Chat', 1797871194543, '{"id":"Chat","name":"Chat","labels":[],"commands":[],"events":[],"links":[]}');
INSERT INTO public.retention_mark VALUES (0);
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (1, 'release-mxxi325i39f4347474bd', 1797871188225, 1, '{"type":"started","message":"Started by Ci.Pushed","event":1,"time":1797871188225}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (2, 'release-mxxi325i39f4347474bd', 1797871188225, NULL, '{"type":"command","message":"Ci.Build","actionId":"mxxi338hcaeda059028c","time":1797871188225,"step":"build"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (3, 'release-mxxi33e4e0fd76174cbb', 1797871188897, 3, '{"type":"started","message":"Started by Ci.Pushed","event":3,"time":1797871188897}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (4, 'release-mxxi33e4e0fd76174cbb', 1797871188897, NULL, '{"type":"command","message":"Ci.Build","actionId":"mxxi33rh3af5793248f3","time":1797871188897,"step":"build"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (5, 'outer-mxxi33hg36e9cabb77f1', 1797871189174, NULL, '{"type":"started","message":"Started","time":1797871189174}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (6, 'outer-mxxi33hg36e9cabb77f1', 1797871189174, NULL, '{"type":"chain","message":"chain middle","childId":"middle-mxxi33ztba2a1c8001be","time":1797871189174,"step":"statement-1","line":4}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (7, 'tally-mxxi33kx574fc5271cc0', 1797871189362, NULL, '{"type":"started","message":"Started","time":1797871189362}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (8, 'tally-mxxi33kx574fc5271cc0', 1797871189362, 8, '{"type":"caught","message":"Chat.Count","event":8,"time":1797871189362,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (9, 'tally-mxxi33kx574fc5271cc0', 1797871189362, NULL, '{"type":"jump","message":"jump next","time":1797871189362,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (10, 'middle-mxxi33ztba2a1c8001be', 1797871190319, NULL, '{"type":"started","message":"Started","time":1797871190319}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (11, 'middle-mxxi33ztba2a1c8001be', 1797871190319, NULL, '{"type":"chain","message":"chain inner","childId":"inner-mxxi351e4f0c29f5f4d6","time":1797871190319,"step":"statement-1","line":4}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (12, 'tally-mxxi33kx574fc5271cc0', 1797871190719, 9, '{"type":"caught","message":"Chat.Count","event":9,"time":1797871190719,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (13, 'tally-mxxi33kx574fc5271cc0', 1797871190719, NULL, '{"type":"jump","message":"jump next","time":1797871190719,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (14, 'inner-mxxi351e4f0c29f5f4d6', 1797871191394, NULL, '{"type":"started","message":"Started","time":1797871191394}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (15, 'tally-mxxi33kx574fc5271cc0', 1797871191708, 10, '{"type":"caught","message":"Chat.Count","event":10,"time":1797871191708,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (16, 'tally-mxxi33kx574fc5271cc0', 1797871191708, NULL, '{"type":"jump","message":"jump next","time":1797871191708,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (17, 'tally-mxxi33kx574fc5271cc0', 1797871192198, 11, '{"type":"caught","message":"Chat.Count","event":11,"time":1797871192198,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (18, 'tally-mxxi33kx574fc5271cc0', 1797871192198, NULL, '{"type":"jump","message":"jump next","time":1797871192198,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (19, 'tally-mxxi33kx574fc5271cc0', 1797871193313, 12, '{"type":"caught","message":"Chat.Count","event":12,"time":1797871193313,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (20, 'tally-mxxi33kx574fc5271cc0', 1797871193313, NULL, '{"type":"jump","message":"jump next","time":1797871193313,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (21, 'tally-mxxi33kx574fc5271cc0', 1797871193803, 13, '{"type":"caught","message":"Chat.Count","event":13,"time":1797871193803,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (22, 'tally-mxxi33kx574fc5271cc0', 1797871193803, NULL, '{"type":"jump","message":"jump next","time":1797871193803,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (23, 'tally-mxxi33kx574fc5271cc0', 1797871194357, 14, '{"type":"caught","message":"Chat.Count","event":14,"time":1797871194357,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (24, 'tally-mxxi33kx574fc5271cc0', 1797871194357, NULL, '{"type":"jump","message":"jump next","time":1797871194357,"line":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (25, 'tally-mxxi33kx574fc5271cc0', 1797871194849, 15, '{"type":"caught","message":"Chat.Count","event":15,"time":1797871194849,"line":6}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (26, 'tally-mxxi33kx574fc5271cc0', 1797871194849, NULL, '{"type":"jump","message":"jump next","time":1797871194849,"line":10}');
INSERT INTO public.run_turns VALUES ('release-mxxi325i39f4347474bd', 1, '{"conditions":{"now":1797871188225,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"send","reply":{"actionId":"mxxi338hcaeda059028c","queued":{"position":2,"time":1797871188225}}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('release-mxxi33e4e0fd76174cbb', 1, '{"conditions":{"now":1797871188897,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"send","reply":{"actionId":"mxxi33rh3af5793248f3","queued":{"position":6,"time":1797871188897}}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('outer-mxxi33hg36e9cabb77f1', 1, '{"conditions":{"now":1797871189174,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"chain","reply":{"childId":"middle-mxxi33ztba2a1c8001be"}}],"children":[{"start":{"runId":"middle-mxxi33ztba2a1c8001be","flow":{"kind":"script","name":"middle","triggers":[],"body":[{"node":0,"line":4,"type":"chain","chain":{"flow":"inner","input":"\"{{ Input }}\""},"as":"child"},{"node":1,"line":6,"type":"exit","result":"done","output":"\"middle {{ child.Output }}\""}]},"state":{"seed":{"cursor":{"position":4,"time":1797871188580},"clock":{"position":4,"time":1797871188580}},"cursor":{"position":4,"time":1797871188580},"clock":{"position":4,"time":1797871188580},"delivered":0,"nextWait":1,"openWaits":[],"arrived":[],"busySteps":0,"context":[],"history":[]}},"trigger":"chain"}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('middle-mxxi33ztba2a1c8001be', 1, '{"conditions":{"now":1797871190319,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"chain","reply":{"childId":"inner-mxxi351e4f0c29f5f4d6"}}],"children":[{"start":{"runId":"inner-mxxi351e4f0c29f5f4d6","flow":{"kind":"script","name":"inner","triggers":[],"body":[{"node":0,"line":4,"type":"do","body":[{"node":1,"line":5,"type":"catch","pattern":{"packName":"Chat","name":"Reply","match":[["thread","{{ Input }}"]]}}],"expire":{"after":1576800000000}},{"node":2,"line":7,"type":"exit","result":"done","output":"\"{{ Event.Payload.word }}\""}]},"state":{"seed":{"cursor":{"position":4,"time":1797871188580},"clock":{"position":4,"time":1797871188580}},"cursor":{"position":4,"time":1797871188580},"clock":{"position":4,"time":1797871188580},"delivered":0,"nextWait":1,"openWaits":[],"arrived":[],"busySteps":0,"context":[],"history":[]}},"trigger":"chain"}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('inner-mxxi351e4f0c29f5f4d6', 1, '{"conditions":{"now":1797871191394,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":4,"answers":[{"to":"listen","reply":{"match":[["thread","t1"]]}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('tally-mxxi33kx574fc5271cc0', 5, '{"conditions":{"now":1797871193313,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":10,"unsignalled":[{"type":"event","position":12,"time":1797871192470,"wait":5,"packName":"Chat","name":"Count","id":10}],"moves":9,"answers":[{"to":"condition","reply":{"holds":false}},{"to":"context","reply":{"context":[["last","5"]]}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('tally-mxxi33kx574fc5271cc0', 6, '{"conditions":{"now":1797871193803,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":11,"unsignalled":[{"type":"event","position":13,"time":1797871193521,"wait":6,"packName":"Chat","name":"Count","id":11}],"moves":9,"answers":[{"to":"condition","reply":{"holds":false}},{"to":"context","reply":{"context":[["last","6"]]}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('tally-mxxi33kx574fc5271cc0', 7, '{"conditions":{"now":1797871194357,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":12,"unsignalled":[{"type":"event","position":14,"time":1797871193987,"wait":7,"packName":"Chat","name":"Count","id":12}],"moves":9,"answers":[{"to":"condition","reply":{"holds":false}},{"to":"context","reply":{"context":[["last","7"]]}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('tally-mxxi33kx574fc5271cc0', 8, '{"conditions":{"now":1797871194849,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":13,"unsignalled":[{"type":"event","position":15,"time":1797871194542,"wait":8,"packName":"Chat","name":"Count","id":13}],"moves":9,"answers":[{"to":"condition","reply":{"holds":false}},{"to":"context","reply":{"context":[["last","8"]]}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_values VALUES ('outer-mxxi33hg36e9cabb77f1', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('tally-mxxi33kx574fc5271cc0', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('tally-mxxi33ui86b538b11cbe', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('middle-mxxi33ztba2a1c8001be', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('inner-mxxi351e4f0c29f5f4d6', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('tally-mxxi33kx574fc5271cc0', 'checkpoint', '{"turns":4,"state":{"cursor":{"position":11,"time":1797871191956},"clock":{"position":11,"time":1797871191956},"delivered":9,"nextWait":6,"openWaits":[5],"arrived":[],"busySteps":6,"context":[["last","4"]],"history":[{"type":"started","message":"Started","time":1797871189362},{"type":"caught","message":"Chat.Count","event":8,"time":1797871189362,"line":6},{"type":"jump","message":"jump next","time":1797871189362,"line":10},{"type":"caught","message":"Chat.Count","event":9,"time":1797871190719,"line":6},{"type":"jump","message":"jump next","time":1797871190719,"line":10},{"type":"caught","message":"Chat.Count","event":10,"time":1797871191708,"line":6},{"type":"jump","message":"jump next","time":1797871191708,"line":10},{"type":"caught","message":"Chat.Count","event":11,"time":1797871192198,"line":6},{"type":"jump","message":"jump next","time":1797871192198,"line":10}],"script":{"frames":[{"began":{"position":5,"time":1797871188705},"branch":{"name":"do","next":2}},{"node":1,"began":{"position":11,"time":1797871191956},"block":{"members":[{"node":1,"phase":"waiting","from":{"position":11,"time":1797871191956},"wait":5}],"caught":[]}}],"names":[],"previous":{"position":11,"time":1797871191956},"queued":[],"resumes":{},"cycle":[],"event":11}}}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (1, 'release-mxxi325i39f4347474bd', 'release', 'ce927f07-7b24-4212-a3b6-93d74ca32c01', 'running', 'release","running', 1797871186792, NULL, NULL, NULL, NULL, '{"id":"release-mxxi325i39f4347474bd","lineage":{"origin":"1","flows":["release"]},"seed":{"cursor":{"position":1,"time":1797871186792},"clock":{"position":1,"time":1797871186792},"trigger":{"position":1,"packName":"Ci","name":"Pushed"},"steps":[{"index":0,"context":[["branch","taken"]]}]},"flow":"release","versionId":"ce927f07-7b24-4212-a3b6-93d74ca32c01","status":"running","createdAt":1797871186792,"turns":1,"context":[["branch","taken"]],"waitingFor":[{"step":"build","type":"command","description":"result of Ci.Build","actionId":"mxxi338hcaeda059028c"}],"held":[],"heldActions":["mxxi338hcaeda059028c"]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (2, 'release-mxxi33e4e0fd76174cbb', 'release', 'ce927f07-7b24-4212-a3b6-93d74ca32c01', 'running', 'release","running', 1797871188449, NULL, NULL, NULL, NULL, '{"id":"release-mxxi33e4e0fd76174cbb","lineage":{"origin":"3","flows":["release"]},"seed":{"cursor":{"position":3,"time":1797871188449},"clock":{"position":3,"time":1797871188449},"trigger":{"position":3,"packName":"Ci","name":"Pushed"},"steps":[{"index":0,"context":[["branch","untaken"]]}]},"flow":"release","versionId":"ce927f07-7b24-4212-a3b6-93d74ca32c01","status":"running","createdAt":1797871188449,"turns":1,"context":[["branch","untaken"]],"waitingFor":[{"step":"build","type":"command","description":"result of Ci.Build","actionId":"mxxi33rh3af5793248f3"}],"held":[],"heldActions":["mxxi33rh3af5793248f3"]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (5, 'tally-mxxi33ui86b538b11cbe', 'tally', 'bee597c0-383d-41e8-941e-6f2a934e2395', 'queued', 'tally","queued', 1797871189050, NULL, NULL, NULL, 'tally","only', '{"id":"tally-mxxi33ui86b538b11cbe","key":"only","seed":{"cursor":{"position":7,"time":1797871189050},"clock":{"position":7,"time":1797871189050}},"lineage":{"origin":"tally-mxxi33ui86b538b11cbe","flows":["tally"]},"flow":"tally","versionId":"bee597c0-383d-41e8-941e-6f2a934e2395","status":"queued","createdAt":1797871189050,"turns":0,"context":[],"waitingFor":[],"held":[]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (3, 'outer-mxxi33hg36e9cabb77f1', 'outer', '0905d35f-44c3-416d-b751-90f371c532c0', 'running', 'outer","running', 1797871188580, NULL, NULL, NULL, NULL, '{"id":"outer-mxxi33hg36e9cabb77f1","seed":{"cursor":{"position":4,"time":1797871188580},"clock":{"position":4,"time":1797871188580}},"lineage":{"origin":"outer-mxxi33hg36e9cabb77f1","flows":["outer"]},"flow":"outer","versionId":"0905d35f-44c3-416d-b751-90f371c532c0","status":"running","createdAt":1797871188580,"turns":1,"context":[],"waitingFor":[{"step":"statement-1","line":4,"node":0,"type":"child","description":"chain middle","childId":"middle-mxxi33ztba2a1c8001be"}],"held":[],"heldActions":[]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (6, 'middle-mxxi33ztba2a1c8001be', 'middle', '1007f079-bdfe-4ac2-b8bb-063fc7b77029', 'running', 'middle","running', 1797871189174, NULL, 'outer-mxxi33hg36e9cabb77f1', 'outer-mxxi33hg36e9cabb77f1', NULL, '{"id":"middle-mxxi33ztba2a1c8001be","ancestors":[{"id":"outer-mxxi33hg36e9cabb77f1","flow":"outer"}],"parentWait":1,"seed":{"cursor":{"position":4,"time":1797871188580},"clock":{"position":4,"time":1797871188580}},"lineage":{"origin":"outer-mxxi33hg36e9cabb77f1","flows":["outer","middle"]},"flow":"middle","versionId":"1007f079-bdfe-4ac2-b8bb-063fc7b77029","status":"running","createdAt":1797871189174,"turns":1,"context":[],"waitingFor":[{"step":"statement-1","line":4,"node":0,"type":"child","description":"chain inner","childId":"inner-mxxi351e4f0c29f5f4d6"}],"held":[],"heldActions":[]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (7, 'inner-mxxi351e4f0c29f5f4d6', 'inner', '847988e5-cee2-4719-bc0a-d0a75e901d94', 'running', 'inner","running', 1797871190319, NULL, 'middle-mxxi33ztba2a1c8001be', 'outer-mxxi33hg36e9cabb77f1', NULL, '{"id":"inner-mxxi351e4f0c29f5f4d6","ancestors":[{"id":"outer-mxxi33hg36e9cabb77f1","flow":"outer"},{"id":"middle-mxxi33ztba2a1c8001be","flow":"middle"}],"parentWait":1,"seed":{"cursor":{"position":4,"time":1797871188580},"clock":{"position":4,"time":1797871188580}},"lineage":{"origin":"outer-mxxi33hg36e9cabb77f1","flows":["outer","middle","inner"]},"flow":"inner","versionId":"847988e5-cee2-4719-bc0a-d0a75e901d94","status":"running","createdAt":1797871190319,"turns":1,"context":[],"waitingFor":[{"line":5,"node":1,"type":"event","description":"catch Chat.Reply with thread = \"t1\"","until":3374671188580},{"line":4,"node":0,"type":"expiry","description":"expire 18250d","until":3374671188580}],"held":[],"heldActions":[]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (4, 'tally-mxxi33kx574fc5271cc0', 'tally', 'bee597c0-383d-41e8-941e-6f2a934e2395', 'running', 'tally","running', 1797871188705, NULL, NULL, NULL, 'tally","only', '{"id":"tally-mxxi33kx574fc5271cc0","key":"only","seed":{"cursor":{"position":5,"time":1797871188705},"clock":{"position":5,"time":1797871188705}},"lineage":{"origin":"15","flows":["tally"]},"flow":"tally","versionId":"bee597c0-383d-41e8-941e-6f2a934e2395","status":"running","createdAt":1797871188705,"turns":8,"context":[["last","8"]],"waitingFor":[{"line":6,"node":1,"type":"event","description":"catch Chat.Count"}],"held":[15],"heldActions":[]}');
INSERT INTO public.temporal_home VALUES ('01a29979-0625-7470-903f-10de8d5ef498');
INSERT INTO public.wait_shapes VALUES ('847988e5-cee2-4719-bc0a-d0a75e901d94', '{\"packName\":\"Chat\",\"name\":\"Reply\",\"paths\":[\"thread\"]}', '{"packName":"Chat","name":"Reply","paths":["thread"]}');
INSERT INTO public.wait_shapes VALUES ('bee597c0-383d-41e8-941e-6f2a934e2395', '{\"packName\":\"Chat\",\"name\":\"Count\",\"paths\":[]}', '{"packName":"Chat","name":"Count","paths":[]}');
INSERT INTO public.waits VALUES ('inner-mxxi351e4f0c29f5f4d6', 1, '[\"Chat\",\"Reply\",[[\"thread\",\"t1\"]]]', '{"runId":"inner-mxxi351e4f0c29f5f4d6","flow":"inner","wait":1,"line":5,"pattern":{"packName":"Chat","name":"Reply","match":[["thread","{{ Input }}"]]},"match":[["thread","t1"]],"scope":{"context":[],"names":[]},"from":{"position":4,"time":1797871188580},"key":"[\"Chat\",\"Reply\",[[\"thread\",\"t1\"]]]"}');
INSERT INTO public.waits VALUES ('tally-mxxi33kx574fc5271cc0', 9, '[\"Chat\",\"Count\",[]]', '{"runId":"tally-mxxi33kx574fc5271cc0","flow":"tally","wait":9,"line":6,"pattern":{"packName":"Chat","name":"Count"},"match":[],"scope":{"context":[["last","8"]],"event":15,"names":[]},"from":{"position":15,"time":1797871194542},"key":"[\"Chat\",\"Count\",[]]"}');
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
