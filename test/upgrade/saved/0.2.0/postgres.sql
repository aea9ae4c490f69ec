SELECT pg_catalog.set_config('search_path', '', false);
CREATE FUNCTION public.run_added() RETURNS trigger
    LANGUAGE plpgsql
    AS $$ begin insert into unindexed (run_seq) values (new.seq); return null; end $$;
CREATE FUNCTION public.run_changed() RETURNS trigger
    LANGUAGE plpgsql
    AS $$ begin insert into unindexed (run_seq) values (new.seq); return null; end $$;
CREATE FUNCTION public.run_removed() RETURNS trigger
    LANGUAGE plpgsql
    AS $$ begin insert into unindexed (run_seq) values (old.seq); return null; end $$;
CREATE FUNCTION public.trigger_dropped() RETURNS trigger
    LANGUAGE plpgsql
    AS $$ begin insert into unindexed (note_id) values (new.id); return null; end $$;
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
CREATE TABLE public.activity (
    id bigint NOT NULL,
    "time" bigint NOT NULL,
    flow_key text COLLATE pg_catalog."C",
    data text NOT NULL
);
ALTER TABLE public.activity ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.activity_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.alarms (
    key text NOT NULL COLLATE pg_catalog."C",
    flow_type_key text NOT NULL COLLATE pg_catalog."C",
    due bigint NOT NULL,
    data text NOT NULL
);
CREATE TABLE public.bulk_actions (
    id bigint NOT NULL,
    ended_at bigint,
    data text NOT NULL
);
ALTER TABLE public.bulk_actions ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.bulk_actions_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.bulk_runs (
    bulk_id bigint NOT NULL,
    ids text NOT NULL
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
    source text NOT NULL,
    origin text,
    number bigint DEFAULT 0 NOT NULL
);
CREATE TABLE public.gathered_events (
    batch_key text NOT NULL COLLATE pg_catalog."C",
    "position" bigint NOT NULL,
    data text NOT NULL
);
CREATE TABLE public.idempotency_keys (
    key text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    answer text NOT NULL
);
CREATE TABLE public.indexed_runs (
    seq bigint NOT NULL,
    data text NOT NULL
);
CREATE TABLE public.item_changes (
    number bigint NOT NULL,
    key text NOT NULL
);
CREATE TABLE public.item_expiries (
    key text NOT NULL COLLATE pg_catalog."C",
    expires_at bigint NOT NULL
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
CREATE TABLE public.log_state (
    "position" bigint NOT NULL,
    "time" bigint NOT NULL,
    catalog text NOT NULL,
    version bigint DEFAULT 0 NOT NULL,
    items bigint DEFAULT 0 NOT NULL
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
CREATE TABLE public.pauses (
    flow_key text NOT NULL COLLATE pg_catalog."C",
    data text NOT NULL
);
CREATE TABLE public.questions (
    seq bigint NOT NULL,
    id text NOT NULL COLLATE pg_catalog."C",
    run_id text NOT NULL COLLATE pg_catalog."C",
    token text NOT NULL COLLATE pg_catalog."C",
    deadline bigint,
    closed_at bigint,
    data text NOT NULL
);
ALTER TABLE public.questions ALTER COLUMN seq ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.questions_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.queued_runs (
    seq bigint NOT NULL,
    run_id text NOT NULL COLLATE pg_catalog."C",
    queue_key text NOT NULL COLLATE pg_catalog."C"
);
ALTER TABLE public.queued_runs ALTER COLUMN seq ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.queued_runs_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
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
CREATE TABLE public.run_terms (
    key text NOT NULL COLLATE pg_catalog."C",
    created_at bigint NOT NULL,
    seq bigint NOT NULL,
    ended_at bigint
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
CREATE TABLE public.secret_holders (
    key text NOT NULL COLLATE pg_catalog."C",
    data text NOT NULL
);
CREATE TABLE public.tallies (
    period text NOT NULL COLLATE pg_catalog."C",
    start bigint NOT NULL,
    flow_key text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    cause text NOT NULL COLLATE pg_catalog."C",
    count integer NOT NULL,
    retried integer NOT NULL,
    total_ms double precision NOT NULL,
    max_ms bigint NOT NULL,
    last_at bigint NOT NULL,
    flow text NOT NULL,
    example text NOT NULL
);
CREATE TABLE public.temporal_home (
    namespace_id text NOT NULL
);
CREATE TABLE public.throttle_starts (
    seq bigint NOT NULL,
    key text NOT NULL COLLATE pg_catalog."C",
    "time" bigint NOT NULL,
    expires_at bigint NOT NULL
);
ALTER TABLE public.throttle_starts ALTER COLUMN seq ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.throttle_starts_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.tokens (
    name_key text NOT NULL COLLATE pg_catalog."C",
    hash text NOT NULL COLLATE pg_catalog."C",
    data text NOT NULL
);
CREATE TABLE public.unindexed (
    id bigint NOT NULL,
    run_seq bigint,
    note_id bigint
);
ALTER TABLE public.unindexed ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.unindexed_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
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
INSERT INTO public.actions OVERRIDING SYSTEM VALUE VALUES (1, 'my20ijwk6fc5c842d588', 'release-my20iju718505a1cb63a', 'release', 'build', 'Ci', 'Build', '[]', 'release","build","Ci","Build","[]', 'PENDING', 1798144007400, 1, 'start', 1798144007490, 1798144007500, NULL, 1, NULL, '{"packName":"Ci","name":"Build","packLabels":[],"context":[["branch","taken"]],"stepId":"build","wait":1,"attempt":1,"cause":{"position":1,"time":1798144007400},"trigger":1,"id":"my20ijwk6fc5c842d588","runId":"release-my20iju718505a1cb63a","flow":"release","lineage":{"origin":"1","flows":["release"]},"states":[{"value":"NEW","time":1798144007490},{"value":"PENDING","time":1798144007500}]}', 'null');
INSERT INTO public.actions OVERRIDING SYSTEM VALUE VALUES (2, 'my20ijys360e11f37e52', 'release-my20ijwwaffa51ba2c65', 'release', 'build', 'Ci', 'Build', '[]', 'release","build","Ci","Build","[]', 'NEW', 1798144007504, 3, 'start', 1798144007572, 1798144007572, NULL, 3, NULL, '{"packName":"Ci","name":"Build","packLabels":[],"context":[["branch","untaken"]],"stepId":"build","wait":1,"attempt":1,"cause":{"position":3,"time":1798144007504},"trigger":3,"id":"my20ijys360e11f37e52","runId":"release-my20ijwwaffa51ba2c65","flow":"release","lineage":{"origin":"3","flows":["release"]},"states":[{"value":"NEW","time":1798144007572}]}', 'null');
INSERT INTO public.actions OVERRIDING SYSTEM VALUE VALUES (3, 'my20ilch9cbcc27de1c0', 'saga-my20ilbm218435aa7919', 'saga', 'statement-3', 'Ops', 'Reserve', '[]', 'saga","statement-3","Ops","Reserve","[]', 'SUCCESS', 1798144009328, 16, 'start', 1798144009361, 1798144009373, NULL, NULL, 18, '{"packName":"Ops","name":"Reserve","packLabels":[],"context":[["order","{\"z\":12345678901234567890,\"a\":1.50,\"on\":false}"],["due","{\"$time\":\"1893758400 0 540 Asia/Tokyo\"}"]],"stepId":"statement-3","wait":1,"attempt":1,"cause":{"position":16,"time":1798144009328},"id":"my20ilch9cbcc27de1c0","runId":"saga-my20ilbm218435aa7919","flow":"saga","lineage":{"origin":"saga-my20ilbm218435aa7919","flows":["saga"]},"states":[{"value":"NEW","time":1798144009361},{"value":"PENDING","time":1798144009366},{"value":"SUCCESS","time":1798144009373}],"result":18}', 'null');
INSERT INTO public.actions OVERRIDING SYSTEM VALUE VALUES (4, 'my20ilkf354857a901cd', 'backing-my20iljqbe39d04f1a04', 'backing', 'statement-2', 'Ops', 'Flake', '[]', 'backing","statement-2","Ops","Flake","[]', 'FATAL', 1798144009622, 24, 'start', 1798144009646, 1798144009653, NULL, NULL, 26, '{"packName":"Ops","name":"Flake","packLabels":[],"context":[],"stepId":"statement-2","wait":1,"attempt":1,"cause":{"position":24,"time":1798144009622},"id":"my20ilkf354857a901cd","runId":"backing-my20iljqbe39d04f1a04","flow":"backing","lineage":{"origin":"backing-my20iljqbe39d04f1a04","flows":["backing"]},"states":[{"value":"NEW","time":1798144009646},{"value":"PENDING","time":1798144009650},{"value":"FATAL","time":1798144009653}],"result":26}', 'null');
INSERT INTO public.actions OVERRIDING SYSTEM VALUE VALUES (5, 'my20ilmm4bfaffd41545', 'failed-my20ilm38b61146badb9', 'failed', 'statement-2', 'Ops', 'Charge', '[]', 'failed","statement-2","Ops","Charge","[]', 'FATAL', 1798144009707, 27, 'start', 1798144009725, 1798144009732, NULL, NULL, 29, '{"packName":"Ops","name":"Charge","packLabels":[],"context":[["kept","7"]],"stepId":"statement-2","wait":1,"attempt":1,"cause":{"position":27,"time":1798144009707},"id":"my20ilmm4bfaffd41545","runId":"failed-my20ilm38b61146badb9","flow":"failed","lineage":{"origin":"failed-my20ilm38b61146badb9","flows":["failed"]},"states":[{"value":"NEW","time":1798144009725},{"value":"PENDING","time":1798144009728},{"value":"FATAL","time":1798144009732}],"result":29}', '7');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (1, 1798144007331, NULL, '{"action":"item.put","target":"target","message":"Stored the datastore item \"target\"","time":1798144007331}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (2, 1798144007346, 'release', '{"action":"flow.upload","target":"release","flow":"release","message":"Uploaded the flow \"release\"","time":1798144007346}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (3, 1798144007370, 'inner', '{"action":"flow.upload","target":"inner","flow":"inner","message":"Uploaded the flow \"inner\"","time":1798144007370}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (4, 1798144007383, 'middle', '{"action":"flow.upload","target":"middle","flow":"middle","message":"Uploaded the flow \"middle\"","time":1798144007383}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (5, 1798144007390, 'outer', '{"action":"flow.upload","target":"outer","flow":"outer","message":"Uploaded the flow \"outer\"","time":1798144007390}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (6, 1798144007397, 'tally', '{"action":"flow.upload","target":"tally","flow":"tally","message":"Uploaded the flow \"tally\"","time":1798144007397}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (7, 1798144009202, 'middle', '{"action":"flow.delete","target":"middle","flow":"middle","message":"Deleted the flow \"middle\"","time":1798144009202}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (8, 1798144009233, 'saga', '{"action":"flow.upload","target":"saga","flow":"saga","message":"Uploaded the flow \"saga\"","time":1798144009233}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (9, 1798144009247, 'tidying', '{"action":"flow.upload","target":"tidying","flow":"tidying","message":"Uploaded the flow \"tidying\"","time":1798144009247}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (10, 1798144009259, 'fanning', '{"action":"flow.upload","target":"fanning","flow":"fanning","message":"Uploaded the flow \"fanning\"","time":1798144009259}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (11, 1798144009267, 'branching', '{"action":"flow.upload","target":"branching","flow":"branching","message":"Uploaded the flow \"branching\"","time":1798144009267}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (12, 1798144009273, 'asking', '{"action":"flow.upload","target":"asking","flow":"asking","message":"Uploaded the flow \"asking\"","time":1798144009273}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (13, 1798144009278, 'backing', '{"action":"flow.upload","target":"backing","flow":"backing","message":"Uploaded the flow \"backing\"","time":1798144009278}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (14, 1798144009283, 'failed', '{"action":"flow.upload","target":"failed","flow":"failed","message":"Uploaded the flow \"failed\"","time":1798144009283}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (15, 1798144009288, 'digest', '{"action":"flow.upload","target":"digest","flow":"digest","message":"Uploaded the flow \"digest\"","time":1798144009288}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (16, 1798144009294, 'throttled', '{"action":"flow.upload","target":"throttled","flow":"throttled","message":"Uploaded the flow \"throttled\"","time":1798144009294}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (17, 1798144009300, 'limited', '{"action":"flow.upload","target":"limited","flow":"limited","message":"Uploaded the flow \"limited\"","time":1798144009300}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (18, 1798144009305, 'paused', '{"action":"flow.upload","target":"paused","flow":"paused","message":"Uploaded the flow \"paused\"","time":1798144009305}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (19, 1798144009315, 'leap', '{"action":"flow.upload","target":"leap","flow":"leap","message":"Uploaded the flow \"leap\"","time":1798144009315}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (20, 1798144009322, NULL, '{"action":"token.create","target":"reader","message":"Made the token \"reader\", with the role viewer","time":1798144009322}');
INSERT INTO public.activity OVERRIDING SYSTEM VALUE VALUES (21, 1798144009923, 'paused', '{"action":"flow.pause","target":"paused","flow":"paused","message":"Paused the flow \"paused\"","time":1798144009923}');
INSERT INTO public.alarms VALUES ('schedule","leap","', 'leap","schedule', 1835402400000, '{"type":"schedule","flow":"leap","due":1835402400000,"after":1798144009318}');
INSERT INTO public.alarms VALUES ('batch","digest","', 'digest","batch', 3374944009758, '{"type":"batch","flow":"digest","key":"","due":3374944009758,"count":2,"characters":14,"versionId":"643348b8-b37f-4d30-9baa-3a5e3fb4cb0a","context":[]}');
INSERT INTO public.alarms VALUES ('throttle","throttled","', 'throttled","throttle', 3374944009775, '{"type":"throttle","flow":"throttled","key":"","due":3374944009775}');
INSERT INTO public.datastore VALUES ('target', 1798144007327, 10, '{"key":"target","description":"","contentType":"text/plain;charset=UTF-8"}', '\x70726f64756374696f6e');
INSERT INTO public.datastore VALUES ('sagas', 1798144009347, 1, '{"key":"sagas","description":"","contentType":"application/json"}', '\x31');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (1, 1, '{"position":1,"flow":"release","type":"started","runId":"release-my20iju718505a1cb63a"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (2, 3, '{"position":3,"flow":"release","type":"started","runId":"release-my20ijwwaffa51ba2c65"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (3, 7, '{"position":7,"type":"woke","flow":"tally","runId":"tally-my20ijxb9845b2d3a63a"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (4, 9, '{"position":9,"type":"woke","flow":"tally","runId":"tally-my20ijxb9845b2d3a63a"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (5, 10, '{"position":10,"type":"woke","flow":"tally","runId":"tally-my20ijxb9845b2d3a63a"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (6, 11, '{"position":11,"type":"woke","flow":"tally","runId":"tally-my20ijxb9845b2d3a63a"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (7, 12, '{"position":12,"type":"woke","flow":"tally","runId":"tally-my20ijxb9845b2d3a63a"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (8, 13, '{"position":13,"type":"woke","flow":"tally","runId":"tally-my20ijxb9845b2d3a63a"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (9, 14, '{"position":14,"type":"woke","flow":"tally","runId":"tally-my20ijxb9845b2d3a63a"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (10, 15, '{"position":15,"type":"woke","flow":"tally","runId":"tally-my20ijxb9845b2d3a63a"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (11, 23, '{"position":23,"type":"woke","flow":"fanning","runId":"fanning-my20ilibc4cf55947489"}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (12, 30, '{"position":30,"type":"batched","flow":"digest","message":"It is event 1 of a batch of up to 3."}');
INSERT INTO public.event_notes OVERRIDING SYSTEM VALUE VALUES (13, 31, '{"position":31,"type":"batched","flow":"digest","message":"It is event 2 of a batch of up to 3."}');
INSERT INTO public.events VALUES (1, 1798144007400, 'Ci', 'Ci","Pushed', 7, '{"kind":"event","pack":{"id":"Ci","name":"Ci","labels":[]},"name":"Pushed"}', '"taken"');
INSERT INTO public.events VALUES (3, 1798144007504, 'Ci', 'Ci","Pushed', 9, '{"kind":"event","pack":{"id":"Ci","name":"Ci","labels":[]},"name":"Pushed"}', '"untaken"');
INSERT INTO public.events VALUES (7, 1798144007531, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"1"');
INSERT INTO public.events VALUES (9, 1798144007599, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"2"');
INSERT INTO public.events VALUES (10, 1798144007765, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"3"');
INSERT INTO public.events VALUES (11, 1798144007845, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"4"');
INSERT INTO public.events VALUES (12, 1798144007898, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"5"');
INSERT INTO public.events VALUES (13, 1798144009058, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"6"');
INSERT INTO public.events VALUES (14, 1798144009103, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"7"');
INSERT INTO public.events VALUES (15, 1798144009166, 'Chat', 'Chat","Count', 3, '{"kind":"event","pack":{"id":"Chat","name":"Chat","labels":[]},"name":"Count"}', '"8"');
INSERT INTO public.events VALUES (18, 1798144009373, 'Ops', 'Ops","Reserved', 2, '{"kind":"result","pack":{"id":"Ops","name":"Ops","labels":[]},"name":"Reserved","actionId":"my20ilch9cbcc27de1c0","awaitedBy":"saga-my20ilbm218435aa7919","lineage":{"origin":"saga-my20ilbm218435aa7919","flows":["saga"]}}', '{}');
INSERT INTO public.events VALUES (23, 1798144009577, 'Ops', 'Ops","Up', 18, '{"kind":"event","pack":{"id":"Ops","name":"Ops","labels":[]},"name":"Up"}', '{"host":"b","n":2}');
INSERT INTO public.events VALUES (26, 1798144009653, 'Ops', 'Ops","FATAL', 2, '{"kind":"result","pack":{"id":"Ops","name":"Ops","labels":[]},"name":"FATAL","actionId":"my20ilkf354857a901cd","awaitedBy":"backing-my20iljqbe39d04f1a04","lineage":{"origin":"backing-my20iljqbe39d04f1a04","flows":["backing"]}}', '{}');
INSERT INTO public.events VALUES (29, 1798144009732, 'Ops', 'Ops","FATAL', 2, '{"kind":"result","pack":{"id":"Ops","name":"Ops","labels":[]},"name":"FATAL","actionId":"my20ilmm4bfaffd41545","awaitedBy":"failed-my20ilm38b61146badb9","lineage":{"origin":"failed-my20ilm38b61146badb9","flows":["failed"]}}', '{}');
INSERT INTO public.events VALUES (30, 1798144009758, 'Ops', 'Ops","Alert', 6, '{"kind":"event","pack":{"id":"Ops","name":"Ops","labels":[]},"name":"Alert"}', '"disk"');
INSERT INTO public.events VALUES (31, 1798144009771, 'Ops', 'Ops","Alert', 8, '{"kind":"event","pack":{"id":"Ops","name":"Ops","labels":[]},"name":"Alert"}', '"memory"');
INSERT INTO public.flow_versions VALUES ('fe84ad7e-c395-4d66-a818-7255e0ee1ed3', 'release', 0, NULL, 1798144007342, NULL, '{"kind":"steps","name":"release","steps":[{"id":"build","event":{"packName":"Ci","name":"Pushed","context":[["branch","{{ Event.Payload }}"]]},"command":{"packName":"Ci","name":"Build"}},{"id":"step-2","anonymous":true,"dependsOn":["build"],"event":{"packName":"Ci","name":"Built"},"command":{"packName":"Ci","name":"Ship","input":"\"{{ Context.branch }} to {{ datastore(''target'') }}\""}}]}', '{"name":"release","steps":[{"id":"build","event":{"name":"Pushed","packName":"Ci"},"context":{"branch":"{{ Event.Payload }}"},"command":{"name":"Build","packName":"Ci","input":null}},{"dependsOn":["build"],"event":{"name":"Built","packName":"Ci"},"command":{"name":"Ship","packName":"Ci","input":"{{ Context.branch }} to {{ datastore(''target'') }}"}}]}', '"\nname: release\nsteps:\n  - id: build\n    event: { packName: Ci, name: Pushed }\n    context: { branch: \"{{ Event.Payload }}\" }\n    command: { packName: Ci, name: Build }\n  - dependsOn: [build]\n    event: { packName: Ci, name: Built }\n    command: { packName: Ci, name: Ship, input: \"{{ Context.branch }} to {{ datastore(''target'') }}\" }"', '{}', 1);
INSERT INTO public.flow_versions VALUES ('7c4bea8d-9e08-4d5c-9289-fc6387dd7d93', 'inner', 0, NULL, 1798144007364, NULL, '{"kind":"script","name":"inner","triggers":[],"body":[{"node":0,"line":4,"type":"do","body":[{"node":1,"line":5,"type":"catch","pattern":{"packName":"Chat","name":"Reply","match":[["thread","{{ Input }}"]]}}],"expire":{"after":1576800000000}},{"node":2,"line":7,"type":"exit","result":"done","output":"\"{{ Event.Payload.word }}\""}]}', '{"name":"inner","do":[{"do":[{"catch":{"packName":"Chat","name":"Reply","match":{"thread":"{{ Input }}"}}}],"expire":"18250d"},{"exit":"done","output":"{{ Event.Payload.word }}"}]}', '"\nname: inner\ndo:\n  - do:\n      - catch: { packName: Chat, name: Reply, match: { thread: \"{{ Input }}\" } }\n    expire: 18250d\n  - exit: done\n    output: \"{{ Event.Payload.word }}\""', '{}', 1);
INSERT INTO public.flow_versions VALUES ('ee6fceda-65c9-4126-bdd3-d930e3bc2477', 'outer', 0, NULL, 1798144007387, NULL, '{"kind":"script","name":"outer","triggers":[],"body":[{"node":0,"line":4,"type":"chain","chain":{"flow":"middle","input":"\"{{ Input }}\""},"as":"child"},{"node":1,"line":6,"type":"exit","result":"done","output":"\"outer {{ child.Output }}\""}]}', '{"name":"outer","do":[{"chain":{"flow":"middle","input":"{{ Input }}"},"as":"child"},{"exit":"done","output":"outer {{ child.Output }}"}]}', '"\nname: outer\ndo:\n  - chain: { flow: middle, input: \"{{ Input }}\" }\n    as: child\n  - exit: done\n    output: \"outer {{ child.Output }}\""', '{}', 1);
INSERT INTO public.flow_versions VALUES ('00b98f2f-1b8f-40e1-8a33-192eedc77197', 'tally', 0, NULL, 1798144007394, NULL, '{"kind":"script","name":"tally","concurrency":{"key":"only","mode":"queue"},"triggers":[],"body":[{"node":0,"line":5,"type":"state","label":"next"},{"node":1,"line":6,"type":"catch","pattern":{"packName":"Chat","name":"Count"}},{"node":2,"line":7,"type":"if","condition":"{{ Event.Payload == ''stop'' }}","then":[{"node":3,"line":8,"type":"exit","result":"done","output":"\"{{ Context.last }}\""}]},{"node":4,"line":9,"type":"context","entries":[["last","{{ Event.Payload }}"]]},{"node":5,"line":10,"type":"jump","label":"next"}]}', '{"name":"tally","concurrency":{"key":"only","mode":"queue"},"do":[{"state":"next"},{"catch":{"packName":"Chat","name":"Count"}},{"if":"{{ Event.Payload == ''stop'' }}","then":[{"exit":"done","output":"{{ Context.last }}"}]},{"context":{"last":"{{ Event.Payload }}"}},{"jump":"next"}]}', '"\nname: tally\nconcurrency: { key: only, mode: queue }\ndo:\n  - state: next\n  - catch: { packName: Chat, name: Count }\n  - if: \"{{ Event.Payload == ''stop'' }}\"\n    then: [{ exit: done, output: \"{{ Context.last }}\" }]\n  - context: { last: \"{{ Event.Payload }}\" }\n  - jump: next"', '{}', 1);
INSERT INTO public.flow_versions VALUES ('c8834eb1-0bc5-4ff3-b54d-874ce67f10a7', 'middle', 0, 15, 1798144007377, 1798144009199, '{"kind":"script","name":"middle","triggers":[],"body":[{"node":0,"line":4,"type":"chain","chain":{"flow":"inner","input":"\"{{ Input }}\""},"as":"child"},{"node":1,"line":6,"type":"exit","result":"done","output":"\"middle {{ child.Output }}\""}]}', '{"name":"middle","do":[{"chain":{"flow":"inner","input":"{{ Input }}"},"as":"child"},{"exit":"done","output":"middle {{ child.Output }}"}]}', '"\nname: middle\ndo:\n  - chain: { flow: inner, input: \"{{ Input }}\" }\n    as: child\n  - exit: done\n    output: \"middle {{ child.Output }}\""', '{}', 1);
INSERT INTO public.flow_versions VALUES ('bf446450-3fef-4006-861b-eee6a7cebfbe', 'saga', 15, NULL, 1798144009225, NULL, '{"kind":"script","name":"saga","title":"Saga of the old version","edition":2,"inputs":[["order",{"type":"object"}]],"triggers":[],"body":[{"node":0,"line":6,"type":"context","entries":[["order","\"{{ Input.order }}\""],["due","\"{{ ''2030-01-04T12:00:00Z''|datetime|zone(''Asia/Tokyo'') }}\""]]},{"node":1,"line":7,"type":"store","key":"sagas","add":"1"},{"node":2,"line":8,"type":"command","command":{"packName":"Ops","name":"Reserve"},"undo":[{"node":3,"line":9,"type":"command","command":{"packName":"Ops","name":"Release","input":"\"{{ Event.Name }} {{ Context.order.z }}\""}}]},{"node":4,"line":10,"type":"catch","pattern":{"packName":"Ops","name":"Break"}},{"node":5,"line":11,"type":"fail","message":"{{ Context.order.z + 1 }} {{ Context.order|list|join }} at {{ Context.due.hour }}"}],"onFatal":[{"node":6,"line":12,"type":"context","entries":[["steps","[\"onFatal\"]"]]}],"finally":[{"node":7,"line":13,"type":"context","entries":[["steps","\"{{ Context.steps + [''finally''] }}\""]]}]}', '{"name":"saga","edition":2,"title":"Saga of the old version","inputs":{"order":{"type":"object"}},"do":[{"context":{"order":"{{ Input.order }}","due":"{{ ''2030-01-04T12:00:00Z''|datetime|zone(''Asia/Tokyo'') }}"}},{"store":{"key":"sagas","add":1}},{"command":{"packName":"Ops","name":"Reserve"},"undo":[{"command":{"packName":"Ops","name":"Release","input":"{{ Event.Name }} {{ Context.order.z }}"}}]},{"catch":{"packName":"Ops","name":"Break"}},{"fail":"{{ Context.order.z + 1 }} {{ Context.order|list|join }} at {{ Context.due.hour }}"}],"onFatal":[{"context":{"steps":["onFatal"]}}],"finally":[{"context":{"steps":"{{ Context.steps + [''finally''] }}"}}]}', '"name: saga\nedition: 2\ntitle: Saga of the old version\ninputs: { order: { type: object } }\ndo:\n  - context: { order: ''{{ Input.order }}'', due: \"{{ ''2030-01-04T12:00:00Z''|datetime|zone(''Asia/Tokyo'') }}\" }\n  - store: { key: sagas, add: 1 }\n  - command: { packName: Ops, name: Reserve }\n    undo: [{ command: { packName: Ops, name: Release, input: ''{{ Event.Name }} {{ Context.order.z }}'' } }]\n  - { catch: { packName: Ops, name: Break } }\n  - fail: ''{{ Context.order.z + 1 }} {{ Context.order|list|join }} at {{ Context.due.hour }}''\nonFatal: [{ context: { steps: [onFatal] } }]\nfinally: [{ context: { steps: \"{{ Context.steps + [''finally''] }}\" } }]"', '{}', 1);
INSERT INTO public.flow_versions VALUES ('053e2494-5474-4c0a-b561-5ebe15353c7d', 'tidying', 15, NULL, 1798144009241, NULL, '{"kind":"script","name":"tidying","edition":2,"triggers":[],"body":[{"node":0,"line":3,"type":"fail","message":"broken"}],"finally":[{"node":1,"line":4,"type":"catch","pattern":{"packName":"Ops","name":"Tidied"}},{"node":2,"line":4,"type":"emit","name":"Gone"}]}', '{"name":"tidying","edition":2,"do":[{"fail":"broken"}],"finally":[{"catch":{"packName":"Ops","name":"Tidied"}},{"emit":{"name":"Gone"}}]}', '"name: tidying\nedition: 2\ndo: [{ fail: broken }]\nfinally: [{ catch: { packName: Ops, name: Tidied } }, { emit: { name: Gone } }]"', '{}', 1);
INSERT INTO public.flow_versions VALUES ('dc9ceae8-4099-4d98-8558-ec8bb8713944', 'fanning', 15, NULL, 1798144009256, NULL, '{"kind":"script","name":"fanning","edition":2,"triggers":[],"body":[{"node":0,"line":4,"type":"for","variable":"host","list":"{{ [''a'', ''b'', ''c'', ''d''] }}","body":[{"node":1,"line":7,"type":"catch","pattern":{"packName":"Ops","name":"Up","match":[["host","{{ host }}"]]}}],"atOnce":2,"collect":"\"{{ Event.Payload.n }}\"","as":"numbers"},{"node":2,"line":10,"type":"exit","result":"done","output":"\"{{ numbers }}\""}]}', '{"name":"fanning","edition":2,"do":[{"for":"host","in":"{{ [''a'', ''b'', ''c'', ''d''] }}","atOnce":2,"do":[{"catch":{"packName":"Ops","name":"Up","match":{"host":"{{ host }}"}}}],"collect":"{{ Event.Payload.n }}","as":"numbers"},{"exit":"done","output":"{{ numbers }}"}]}', '"name: fanning\nedition: 2\ndo:\n  - for: host\n    in: \"{{ [''a'', ''b'', ''c'', ''d''] }}\"\n    atOnce: 2\n    do: [{ catch: { packName: Ops, name: Up, match: { host: ''{{ host }}'' } } }]\n    collect: ''{{ Event.Payload.n }}''\n    as: numbers\n  - { exit: done, output: ''{{ numbers }}'' }"', '{}', 1);
INSERT INTO public.flow_versions VALUES ('7fb11fed-8f3b-4ec8-99db-67dd00e97e74', 'branching', 15, NULL, 1798144009265, NULL, '{"kind":"script","name":"branching","edition":2,"triggers":[],"body":[{"node":0,"line":4,"type":"parallel","branches":[["quick",[{"node":1,"line":5,"type":"trace","message":"done"}]],["slow",[{"node":2,"line":7,"type":"or","members":[{"node":3,"line":7,"type":"timeout","duration":{"until":"2076-01-01T00:00:00Z"}},{"node":4,"line":7,"type":"catch","pattern":{"packName":"Ops","name":"Join"}}]}]]]}]}', '{"name":"branching","edition":2,"do":[{"parallel":{"quick":[{"trace":"done"}],"slow":[{"or":[{"timeout":{"until":"2076-01-01T00:00:00Z"}},{"catch":{"packName":"Ops","name":"Join"}}]}]}}]}', '"name: branching\nedition: 2\ndo:\n  - parallel:\n      quick: [{ trace: done }]\n      slow:\n        - or: [{ timeout: { until: ''2076-01-01T00:00:00Z'' } }, { catch: { packName: Ops, name: Join } }]"', '{}', 1);
INSERT INTO public.flow_versions VALUES ('9091ac50-f6e7-48e7-bfc6-03ad3f411b45', 'asking', 15, NULL, 1798144009271, NULL, '{"kind":"script","name":"asking","edition":2,"triggers":[],"body":[{"node":0,"line":4,"type":"ask","title":"Go?","choices":["go"],"fields":[["hosts",{"type":"integer","default":"2"}]],"as":"answer"},{"node":1,"line":6,"type":"exit","result":"done","output":"\"{{ answer.Payload.fields.hosts }}\""}]}', '{"name":"asking","edition":2,"do":[{"ask":{"title":"Go?","choices":["go"],"fields":{"hosts":{"type":"integer","default":2}}},"as":"answer"},{"exit":"done","output":"{{ answer.Payload.fields.hosts }}"}]}', '"name: asking\nedition: 2\ndo:\n  - ask: { title: Go?, choices: [go], fields: { hosts: { type: integer, default: 2 } } }\n    as: answer\n  - { exit: done, output: ''{{ answer.Payload.fields.hosts }}'' }"', '{}', 1);
INSERT INTO public.flow_versions VALUES ('f84a420b-cf3b-4cce-8578-3c24dd5f7588', 'backing', 15, NULL, 1798144009276, NULL, '{"kind":"script","name":"backing","edition":2,"triggers":[],"body":[{"node":0,"line":4,"type":"or","members":[{"node":1,"line":5,"type":"command","command":{"packName":"Ops","name":"Flake","retry":{"attempts":2,"delay":1576800000000,"backoff":2}}},{"node":2,"line":6,"type":"catch","pattern":{"packName":"Ops","name":"GiveUp"}}]}]}', '{"name":"backing","edition":2,"do":[{"or":[{"command":{"packName":"Ops","name":"Flake","retry":{"attempts":2,"delay":"18250d","backoff":2}}},{"catch":{"packName":"Ops","name":"GiveUp"}}]}]}', '"name: backing\nedition: 2\ndo:\n  - or:\n      - command: { packName: Ops, name: Flake, retry: { attempts: 2, delay: 18250d, backoff: 2 } }\n      - { catch: { packName: Ops, name: GiveUp } }"', '{}', 1);
INSERT INTO public.flow_versions VALUES ('282552b9-e86b-42c4-b54b-1eb33ce83a81', 'failed', 15, NULL, 1798144009281, NULL, '{"kind":"script","name":"failed","edition":2,"triggers":[],"body":[{"node":0,"line":4,"type":"context","entries":[["kept","7"]]},{"node":1,"line":5,"type":"command","command":{"packName":"Ops","name":"Charge","input":"\"{{ Context.kept }}\""}}]}', '{"name":"failed","edition":2,"do":[{"context":{"kept":7}},{"command":{"packName":"Ops","name":"Charge","input":"{{ Context.kept }}"}}]}', '"name: failed\nedition: 2\ndo:\n  - context: { kept: 7 }\n  - command: { packName: Ops, name: Charge, input: ''{{ Context.kept }}'' }"', '{}', 1);
INSERT INTO public.flow_versions VALUES ('643348b8-b37f-4d30-9baa-3a5e3fb4cb0a', 'digest', 15, NULL, 1798144009287, NULL, '{"kind":"script","name":"digest","edition":2,"triggers":[{"packName":"Ops","name":"Alert"}],"batch":{"key":"","size":3,"within":1576800000000},"body":[{"node":0,"line":5,"type":"exit","result":"done","output":"\"{{ Events|map(attribute=''Payload'')|list }}\""}]}', '{"name":"digest","edition":2,"trigger":{"packName":"Ops","name":"Alert"},"batch":{"size":3,"within":"18250d"},"do":[{"exit":"done","output":"{{ Events|map(attribute=''Payload'')|list }}"}]}', '"name: digest\nedition: 2\ntrigger: { packName: Ops, name: Alert }\nbatch: { size: 3, within: 18250d }\ndo: [{ exit: done, output: \"{{ Events|map(attribute=''Payload'')|list }}\" }]"', '{}', 1);
INSERT INTO public.flow_versions VALUES ('01ed5663-29ba-4e0a-b1fd-eff7ed1f8933', 'throttled', 15, NULL, 1798144009292, NULL, '{"kind":"script","name":"throttled","edition":2,"triggers":[],"throttle":{"key":"","limit":1,"per":1576800000000,"mode":"queue"},"body":[{"node":0,"line":4,"type":"exit"}]}', '{"name":"throttled","edition":2,"throttle":{"limit":1,"per":"18250d"},"do":["exit"]}', '"name: throttled\nedition: 2\nthrottle: { limit: 1, per: 18250d }\ndo: [exit]"', '{}', 1);
INSERT INTO public.flow_versions VALUES ('8a8a980d-74b3-4201-a2df-ee0cfccf1326', 'limited', 15, NULL, 1798144009297, NULL, '{"kind":"script","name":"limited","concurrency":{"key":"","mode":"queue","limit":2},"edition":2,"triggers":[],"body":[{"node":0,"line":4,"type":"catch","pattern":{"packName":"Ops","name":"Free"}}]}', '{"name":"limited","edition":2,"concurrency":{"limit":2,"mode":"queue"},"do":[{"catch":{"packName":"Ops","name":"Free"}}]}', '"name: limited\nedition: 2\nconcurrency: { limit: 2, mode: queue }\ndo: [{ catch: { packName: Ops, name: Free } }]"', '{}', 1);
INSERT INTO public.flow_versions VALUES ('a7571dfd-2787-4431-8ec1-8ae10d33a0fe', 'paused', 15, NULL, 1798144009303, NULL, '{"kind":"script","name":"paused","edition":2,"triggers":[],"body":[{"node":0,"line":3,"type":"exit"}]}', '{"name":"paused","edition":2,"do":["exit"]}', '"name: paused\nedition: 2\ndo: [exit]"', '{}', 1);
INSERT INTO public.flow_versions VALUES ('bb752c3e-a9b8-4655-8f46-5e2fe8913d4a', 'leap', 15, NULL, 1798144009310, NULL, '{"kind":"script","name":"leap","edition":2,"triggers":[],"schedules":[{"cron":"0 2 29 2 *","zone":"UTC","missed":"none"}],"body":[{"node":0,"line":4,"type":"exit"}]}', '{"name":"leap","edition":2,"trigger":{"schedule":"0 2 29 2 *","missed":"none"},"do":["exit"]}', '"name: leap\nedition: 2\ntrigger: { schedule: ''0 2 29 2 *'', missed: none }\ndo: [exit]"', '{}', 1);
INSERT INTO public.gathered_events VALUES ('digest","', 30, '{"kind":"event","pack":{"id":"Ops","name":"Ops","labels":[]},"name":"Alert","payload":"\"disk\"","position":30,"time":1798144009758}');
INSERT INTO public.gathered_events VALUES ('digest","', 31, '{"kind":"event","pack":{"id":"Ops","name":"Ops","labels":[]},"name":"Alert","payload":"\"memory\"","position":31,"time":1798144009771}');
INSERT INTO public.item_changes VALUES (1, 'target');
INSERT INTO public.item_changes VALUES (2, 'sagas');
INSERT INTO public.log_state VALUES (37, 1798144009926, '42242ee7-a38f-41cd-9644-db832affa4fd', 59413401907680, 2);
INSERT INTO public.migrations VALUES (1, 1798144006079);
INSERT INTO public.migrations VALUES (2, 1798144006081);
INSERT INTO public.migrations VALUES (3, 1798144006102);
INSERT INTO public.migrations VALUES (4, 1798144006124);
INSERT INTO public.packs VALUES ('Console', 1798144007883, '{"id":"Console","name":"Console","labels":[],"commands":[{"name":"Print","events":["Printed"],"input":{"type":"object","properties":{"message":{"description":"Text, or any value"}},"required":["message"]}}],"events":[{"name":"KeyDown","links":[]},{"name":"KeyUp","links":[]},{"name":"MouseDown","links":[]},{"name":"MouseUp","links":[]},{"name":"Click","links":[]},{"name":"*","links":[]},{"name":"Printed","links":[]}],"links":[]}');
INSERT INTO public.packs VALUES ('Ci', 1798144007883, '{"id":"Ci","name":"Ci","labels":[],"commands":[],"events":[],"links":[]}');
INSERT INTO public.packs VALUES ('Chat', 1798144008899, '{"id":"Chat","name":"Chat","labels":[],"commands":[],"events":[],"links":[]}');
INSERT INTO public.packs VALUES ('Ops', 1798144009206, '{"id":"Ops","name":"Ops","labels":[],"commands":[],"events":[],"links":[]}');
INSERT INTO public.pauses VALUES ('paused', '{"flow":"paused","since":1798144009921}');
INSERT INTO public.questions OVERRIDING SYSTEM VALUE VALUES (1, 'my20ilhqba1b6d451a49', 'asking-my20ilh2700c3eb9c8ef', 'cfqd4af805c5fa737a4dc0b5a86340b2dd67f9a95f8', NULL, NULL, '{"wait":1,"line":4,"title":"Go?","choices":["go"],"fields":[["hosts",{"type":"integer","default":"2"}]],"id":"my20ilhqba1b6d451a49","runId":"asking-my20ilh2700c3eb9c8ef","flow":"asking","askedAt":1798144009549,"token":"cfqd4af805c5fa737a4dc0b5a86340b2dd67f9a95f8"}');
INSERT INTO public.queued_runs OVERRIDING SYSTEM VALUE VALUES (1, 'throttled-my20ilp723e13201ad3f', 'throttle","throttled","');
INSERT INTO public.queued_runs OVERRIDING SYSTEM VALUE VALUES (2, 'paused-my20ils735be29b21dd9', 'pause","paused","');
INSERT INTO public.retention_mark VALUES (0);
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (1, 'release-my20iju718505a1cb63a', 1798144007490, 1, '{"time":1798144007490,"type":"started","message":"Started by Ci.Pushed","event":1}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (2, 'release-my20iju718505a1cb63a', 1798144007490, NULL, '{"time":1798144007490,"step":"build","type":"command","message":"Ci.Build","actionId":"my20ijwk6fc5c842d588"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (3, 'release-my20ijwwaffa51ba2c65', 1798144007572, 3, '{"time":1798144007572,"type":"started","message":"Started by Ci.Pushed","event":3}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (4, 'release-my20ijwwaffa51ba2c65', 1798144007572, NULL, '{"time":1798144007572,"step":"build","type":"command","message":"Ci.Build","actionId":"my20ijys360e11f37e52"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (5, 'tally-my20ijxb9845b2d3a63a', 1798144007572, NULL, '{"time":1798144007572,"type":"started","message":"Started"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (6, 'tally-my20ijxb9845b2d3a63a', 1798144007572, 7, '{"time":1798144007572,"line":6,"type":"caught","message":"Chat.Count","event":7}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (7, 'tally-my20ijxb9845b2d3a63a', 1798144007572, NULL, '{"time":1798144007572,"line":10,"type":"jump","message":"jump next"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (8, 'outer-my20ijx354373f500fe5', 1798144007572, NULL, '{"time":1798144007572,"type":"started","message":"Started"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (9, 'outer-my20ijx354373f500fe5', 1798144007572, NULL, '{"time":1798144007572,"step":"statement-1","line":4,"type":"chain","message":"chain middle","childId":"middle-my20ijywac61996e0f0a"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (10, 'tally-my20ijxb9845b2d3a63a', 1798144007693, 9, '{"time":1798144007693,"line":6,"type":"caught","message":"Chat.Count","event":9}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (11, 'tally-my20ijxb9845b2d3a63a', 1798144007693, NULL, '{"time":1798144007693,"line":10,"type":"jump","message":"jump next"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (12, 'middle-my20ijywac61996e0f0a', 1798144007704, NULL, '{"time":1798144007704,"type":"started","message":"Started"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (13, 'middle-my20ijywac61996e0f0a', 1798144007704, NULL, '{"time":1798144007704,"step":"statement-1","line":4,"type":"chain","message":"chain inner","childId":"inner-my20ik2k1f31729d21fb"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (14, 'inner-my20ik2k1f31729d21fb', 1798144007793, NULL, '{"time":1798144007793,"type":"started","message":"Started"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (15, 'tally-my20ijxb9845b2d3a63a', 1798144007828, 10, '{"time":1798144007828,"line":6,"type":"caught","message":"Chat.Count","event":10}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (16, 'tally-my20ijxb9845b2d3a63a', 1798144007828, NULL, '{"time":1798144007828,"line":10,"type":"jump","message":"jump next"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (17, 'tally-my20ijxb9845b2d3a63a', 1798144007868, 11, '{"time":1798144007868,"line":6,"type":"caught","message":"Chat.Count","event":11}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (18, 'tally-my20ijxb9845b2d3a63a', 1798144007868, NULL, '{"time":1798144007868,"line":10,"type":"jump","message":"jump next"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (19, 'tally-my20ijxb9845b2d3a63a', 1798144008928, 12, '{"time":1798144008928,"line":6,"type":"caught","message":"Chat.Count","event":12}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (20, 'tally-my20ijxb9845b2d3a63a', 1798144008928, NULL, '{"time":1798144008928,"line":10,"type":"jump","message":"jump next"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (21, 'tally-my20ijxb9845b2d3a63a', 1798144009074, 13, '{"time":1798144009074,"line":6,"type":"caught","message":"Chat.Count","event":13}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (22, 'tally-my20ijxb9845b2d3a63a', 1798144009074, NULL, '{"time":1798144009074,"line":10,"type":"jump","message":"jump next"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (23, 'tally-my20ijxb9845b2d3a63a', 1798144009139, 14, '{"time":1798144009139,"line":6,"type":"caught","message":"Chat.Count","event":14}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (24, 'tally-my20ijxb9845b2d3a63a', 1798144009139, NULL, '{"time":1798144009139,"line":10,"type":"jump","message":"jump next"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (25, 'tally-my20ijxb9845b2d3a63a', 1798144009185, 15, '{"time":1798144009185,"line":6,"type":"caught","message":"Chat.Count","event":15}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (26, 'tally-my20ijxb9845b2d3a63a', 1798144009185, NULL, '{"time":1798144009185,"line":10,"type":"jump","message":"jump next"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (27, 'saga-my20ilbm218435aa7919', 1798144009347, NULL, '{"time":1798144009347,"type":"started","message":"Started"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (28, 'saga-my20ilbm218435aa7919', 1798144009347, NULL, '{"time":1798144009347,"line":7,"type":"store","message":"added to sagas"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (29, 'saga-my20ilbm218435aa7919', 1798144009361, NULL, '{"time":1798144009361,"step":"statement-3","line":8,"type":"command","message":"Ops.Reserve","actionId":"my20ilch9cbcc27de1c0"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (30, 'saga-my20ilbm218435aa7919', 1798144009397, 18, '{"time":1798144009397,"step":"statement-3","line":8,"type":"result","message":"Ops.Reserve gave Reserved","event":18,"actionId":"my20ilch9cbcc27de1c0"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (31, 'tidying-my20ileda9d7231daff7', 1798144009457, NULL, '{"time":1798144009457,"type":"started","message":"Started"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (32, 'tidying-my20ileda9d7231daff7', 1798144009457, NULL, '{"time":1798144009457,"line":3,"type":"failure","message":"Line 3: broken"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (33, 'tidying-my20ileda9d7231daff7', 1798144009457, NULL, '{"time":1798144009457,"type":"cleanup","message":"finally"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (34, 'branching-my20ilfo4341dc379009', 1798144009497, NULL, '{"time":1798144009497,"type":"started","message":"Started"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (35, 'branching-my20ilfo4341dc379009', 1798144009497, NULL, '{"time":1798144009497,"line":5,"pass":"quick","type":"trace","message":"done"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (36, 'asking-my20ilh2700c3eb9c8ef', 1798144009549, NULL, '{"time":1798144009549,"type":"started","message":"Started"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (37, 'asking-my20ilh2700c3eb9c8ef', 1798144009549, NULL, '{"time":1798144009549,"line":4,"type":"ask","message":"Go?"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (38, 'fanning-my20ilibc4cf55947489', 1798144009595, NULL, '{"time":1798144009595,"type":"started","message":"Started"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (39, 'fanning-my20ilibc4cf55947489', 1798144009595, 23, '{"time":1798144009595,"line":7,"pass":"host 2","type":"caught","message":"Ops.Up","event":23}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (40, 'backing-my20iljqbe39d04f1a04', 1798144009646, NULL, '{"time":1798144009646,"type":"started","message":"Started"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (41, 'backing-my20iljqbe39d04f1a04', 1798144009646, NULL, '{"time":1798144009646,"step":"statement-2","line":5,"type":"command","message":"Ops.Flake","actionId":"my20ilkf354857a901cd"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (42, 'backing-my20iljqbe39d04f1a04', 1798144009680, 26, '{"time":1798144009680,"step":"statement-2","line":5,"type":"result","message":"Ops.Flake failed: {}","event":26,"actionId":"my20ilkf354857a901cd"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (43, 'failed-my20ilm38b61146badb9', 1798144009721, NULL, '{"time":1798144009721,"type":"started","message":"Started"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (44, 'failed-my20ilm38b61146badb9', 1798144009725, NULL, '{"time":1798144009725,"step":"statement-2","line":5,"type":"command","message":"Ops.Charge","actionId":"my20ilmm4bfaffd41545"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (45, 'failed-my20ilm38b61146badb9', 1798144009750, 29, '{"time":1798144009750,"step":"statement-2","line":5,"type":"result","message":"Ops.Charge failed: {}","event":29,"actionId":"my20ilmm4bfaffd41545"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (46, 'failed-my20ilm38b61146badb9', 1798144009750, NULL, '{"time":1798144009750,"type":"ended","message":"failed: Line 5: Ops.Charge failed: {}"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (47, 'throttled-my20ilnza77797dc4b8e', 1798144009794, NULL, '{"time":1798144009794,"type":"started","message":"Started"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (48, 'throttled-my20ilnza77797dc4b8e', 1798144009794, NULL, '{"time":1798144009794,"type":"ended","message":"completed"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (49, 'limited-my20ilpf142cb602c246', 1798144009845, NULL, '{"time":1798144009845,"type":"started","message":"Started"}');
INSERT INTO public.run_history OVERRIDING SYSTEM VALUE VALUES (50, 'limited-my20ilqo234529824117', 1798144009898, NULL, '{"time":1798144009898,"type":"started","message":"Started"}');
INSERT INTO public.run_turns VALUES ('release-my20iju718505a1cb63a', 1, '{"conditions":{"now":1798144007490,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"send","reply":{"actionId":"my20ijwk6fc5c842d588","queued":{"position":2,"time":1798144007490}}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('release-my20ijwwaffa51ba2c65', 1, '{"conditions":{"now":1798144007572,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"send","reply":{"actionId":"my20ijys360e11f37e52","queued":{"position":8,"time":1798144007572}}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('outer-my20ijx354373f500fe5', 1, '{"conditions":{"now":1798144007572,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"chain","reply":{"childId":"middle-my20ijywac61996e0f0a"}}],"children":[{"start":{"runId":"middle-my20ijywac61996e0f0a","flow":{"kind":"script","name":"middle","triggers":[],"body":[{"node":0,"line":4,"type":"chain","chain":{"flow":"inner","input":"\"{{ Input }}\""},"as":"child"},{"node":1,"line":6,"type":"exit","result":"done","output":"\"middle {{ child.Output }}\""}]},"state":{"seed":{"cursor":{"position":4,"time":1798144007511},"clock":{"position":4,"time":1798144007511}},"cursor":{"position":4,"time":1798144007511},"clock":{"position":4,"time":1798144007511},"delivered":0,"nextWait":1,"openWaits":[],"arrived":[],"busySteps":0,"context":[],"history":[]}},"trigger":"chain"}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('middle-my20ijywac61996e0f0a', 1, '{"conditions":{"now":1798144007704,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"chain","reply":{"childId":"inner-my20ik2k1f31729d21fb"}}],"children":[{"start":{"runId":"inner-my20ik2k1f31729d21fb","flow":{"kind":"script","name":"inner","triggers":[],"body":[{"node":0,"line":4,"type":"do","body":[{"node":1,"line":5,"type":"catch","pattern":{"packName":"Chat","name":"Reply","match":[["thread","{{ Input }}"]]}}],"expire":{"after":1576800000000}},{"node":2,"line":7,"type":"exit","result":"done","output":"\"{{ Event.Payload.word }}\""}]},"state":{"seed":{"cursor":{"position":4,"time":1798144007511},"clock":{"position":4,"time":1798144007511}},"cursor":{"position":4,"time":1798144007511},"clock":{"position":4,"time":1798144007511},"delivered":0,"nextWait":1,"openWaits":[],"arrived":[],"busySteps":0,"context":[],"history":[]}},"trigger":"chain"}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('inner-my20ik2k1f31729d21fb', 1, '{"conditions":{"now":1798144007793,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":4,"answers":[{"to":"listen","reply":{"match":[["thread","t1"]]}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('tally-my20ijxb9845b2d3a63a', 5, '{"conditions":{"now":1798144008928,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":10,"unsignalled":[{"type":"event","position":12,"time":1798144007898,"wait":5,"packName":"Chat","name":"Count","id":10}],"moves":9,"answers":[{"to":"condition","reply":{"holds":false}},{"to":"context","reply":{"context":[["last","5"]]}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('tally-my20ijxb9845b2d3a63a', 6, '{"conditions":{"now":1798144009074,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":11,"unsignalled":[{"type":"event","position":13,"time":1798144009058,"wait":6,"packName":"Chat","name":"Count","id":11}],"moves":9,"answers":[{"to":"condition","reply":{"holds":false}},{"to":"context","reply":{"context":[["last","6"]]}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('tally-my20ijxb9845b2d3a63a', 7, '{"conditions":{"now":1798144009139,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":12,"unsignalled":[{"type":"event","position":14,"time":1798144009103,"wait":7,"packName":"Chat","name":"Count","id":12}],"moves":9,"answers":[{"to":"condition","reply":{"holds":false}},{"to":"context","reply":{"context":[["last","7"]]}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('tally-my20ijxb9845b2d3a63a', 8, '{"conditions":{"now":1798144009185,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":13,"unsignalled":[{"type":"event","position":15,"time":1798144009166,"wait":8,"packName":"Chat","name":"Count","id":13}],"moves":9,"answers":[{"to":"condition","reply":{"holds":false}},{"to":"context","reply":{"context":[["last","8"]]}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('saga-my20ilbm218435aa7919', 1, '{"conditions":{"now":1798144009347,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":4,"answers":[{"to":"context","reply":{"context":[["order","{\"z\":12345678901234567890,\"a\":1.50,\"on\":false}"],["due","{\"$time\":\"1893758400 0 540 Asia/Tokyo\"}"]]}},{"to":"store","reply":{"key":"sagas"}}],"more":true,"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('saga-my20ilbm218435aa7919', 2, '{"conditions":{"now":1798144009361,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":1,"answers":[{"to":"send","reply":{"actionId":"my20ilch9cbcc27de1c0","queued":{"position":17,"time":1798144009361}}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('saga-my20ilbm218435aa7919', 3, '{"conditions":{"now":1798144009397,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":15,"unsignalled":[{"type":"result","position":18,"time":1798144009373,"wait":1,"packName":"Ops","name":"Reserved","id":15}],"moves":4,"answers":[{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('tidying-my20ileda9d7231daff7', 1, '{"conditions":{"now":1798144009457,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":5,"answers":[{"to":"text","reply":{"text":"broken"}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('branching-my20ilfo4341dc379009', 1, '{"conditions":{"now":1798144009497,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":8,"answers":[{"to":"text","reply":{"text":"done"}},{"to":"instant","reply":{"time":3345062400000}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('asking-my20ilh2700c3eb9c8ef', 1, '{"conditions":{"now":1798144009549,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"ask","reply":{"id":"my20ilhqba1b6d451a49","title":"Go?"}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('fanning-my20ilibc4cf55947489', 1, '{"conditions":{"now":1798144009595,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":13,"answers":[{"to":"list","reply":{"length":4,"paged":true}},{"to":"listen","reply":{"match":[["host","a"]]}},{"to":"listen","reply":{"found":{"type":"event","position":23,"time":1798144009577,"wait":2,"packName":"Ops","name":"Up"},"match":[["host","b"]]}},{"to":"collect","reply":{}},{"to":"listen","reply":{"match":[["host","c"]]}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('backing-my20iljqbe39d04f1a04', 1, '{"conditions":{"now":1798144009646,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":4,"answers":[{"to":"send","reply":{"actionId":"my20ilkf354857a901cd","queued":{"position":25,"time":1798144009646},"delay":1576800000000}},{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('limited-my20ilpf142cb602c246', 1, '{"conditions":{"now":1798144009845,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('limited-my20ilqo234529824117', 1, '{"conditions":{"now":1798144009898,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"listen","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('backing-my20iljqbe39d04f1a04', 2, '{"conditions":{"now":1798144009680,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":21,"unsignalled":[{"type":"result","position":26,"time":1798144009653,"wait":1,"packName":"Ops","name":"FATAL","error":"{}","id":21}],"moves":1,"answers":[{"to":"retryAfter","reply":{}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('failed-my20ilm38b61146badb9', 1, '{"conditions":{"now":1798144009721,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":3,"answers":[{"to":"context","reply":{"context":[["kept","7"]]}}],"more":true,"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('failed-my20ilm38b61146badb9', 2, '{"conditions":{"now":1798144009725,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":1,"answers":[{"to":"send","reply":{"actionId":"my20ilmm4bfaffd41545","queued":{"position":28,"time":1798144009725}}}],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('failed-my20ilm38b61146badb9', 3, '{"conditions":{"now":1798144009750,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":23,"unsignalled":[{"type":"result","position":29,"time":1798144009732,"wait":1,"packName":"Ops","name":"FATAL","error":"{}","id":23}],"moves":1,"answers":[],"continueAfter":20}');
INSERT INTO public.run_turns VALUES ('throttled-my20ilnza77797dc4b8e', 1, '{"conditions":{"now":1798144009794,"maxStepsWithoutWait":10000,"maxContextBytes":524288},"delivered":0,"moves":2,"answers":[],"continueAfter":20}');
INSERT INTO public.run_values VALUES ('outer-my20ijx354373f500fe5', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('tally-my20ijxb9845b2d3a63a', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('tally-my20ijxie11512619c23', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('middle-my20ijywac61996e0f0a', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('inner-my20ik2k1f31729d21fb', 'input', '"t1"');
INSERT INTO public.run_values VALUES ('tally-my20ijxb9845b2d3a63a', 'checkpoint', '{"turns":4,"state":{"cursor":{"position":11,"time":1798144007845},"clock":{"position":11,"time":1798144007845},"delivered":9,"nextWait":6,"openWaits":[5],"arrived":[],"busySteps":6,"context":[["last","4"]],"history":[{"time":1798144007572,"type":"started","message":"Started"},{"time":1798144007572,"line":6,"type":"caught","message":"Chat.Count","event":7},{"time":1798144007572,"line":10,"type":"jump","message":"jump next"},{"time":1798144007693,"line":6,"type":"caught","message":"Chat.Count","event":9},{"time":1798144007693,"line":10,"type":"jump","message":"jump next"},{"time":1798144007828,"line":6,"type":"caught","message":"Chat.Count","event":10},{"time":1798144007828,"line":10,"type":"jump","message":"jump next"},{"time":1798144007868,"line":6,"type":"caught","message":"Chat.Count","event":11},{"time":1798144007868,"line":10,"type":"jump","message":"jump next"}],"script":{"frames":[{"began":{"position":5,"time":1798144007519},"branch":{"name":"do","next":2}},{"node":1,"began":{"position":11,"time":1798144007845},"block":{"members":[{"node":1,"phase":"waiting","from":{"position":11,"time":1798144007845},"wait":5}],"caught":[]}}],"names":[],"previous":{"position":11,"time":1798144007845},"queued":[],"resumes":{},"cycle":[],"event":11},"waited":true}}');
INSERT INTO public.run_values VALUES ('saga-my20ilbm218435aa7919', 'input', '{"order":{"z":12345678901234567890,"a":1.50,"on":false}}');
INSERT INTO public.run_values VALUES ('saga-my20ilbm218435aa7919', 'undo:1', '{"node":2,"path":"","variables":[["Event","{\"Name\":\"Reserved\",\"Payload\":{},\"Pack\":{\"Id\":\"Ops\",\"Name\":\"Ops\",\"Labels\":{}},\"CreatedAt\":{\"$time\":\"1798144009 373000000 0\"},\"ReceivedAt\":{\"$time\":\"1798144009 373000000 0\"}}"]],"context":[["order","{\"z\":12345678901234567890,\"a\":1.50,\"on\":false}"]]}');
INSERT INTO public.run_values VALUES ('tidying-my20ileda9d7231daff7', 'input', 'null');
INSERT INTO public.run_values VALUES ('tidying-my20ileda9d7231daff7', 'retry', '{"cursor":{"position":19,"time":1798144009429},"context":[],"script":{"frames":[{"began":{"position":19,"time":1798144009429},"branch":{"name":"do","next":1}},{"node":0,"began":{"position":19,"time":1798144009429},"isBeginning":true}],"names":[],"previous":{"position":19,"time":1798144009429},"queued":[],"resumes":{},"cycle":[]}}');
INSERT INTO public.run_values VALUES ('branching-my20ilfo4341dc379009', 'input', 'null');
INSERT INTO public.run_values VALUES ('asking-my20ilh2700c3eb9c8ef', 'input', 'null');
INSERT INTO public.run_values VALUES ('fanning-my20ilibc4cf55947489', 'input', 'null');
INSERT INTO public.run_values VALUES ('fanning-my20ilibc4cf55947489', 'list:0:0', '["a","b","c","d"]');
INSERT INTO public.run_values VALUES ('fanning-my20ilibc4cf55947489', 'collected:0:0', '[null,"2"]');
INSERT INTO public.run_values VALUES ('backing-my20iljqbe39d04f1a04', 'input', 'null');
INSERT INTO public.run_values VALUES ('failed-my20ilm38b61146badb9', 'input', 'null');
INSERT INTO public.run_values VALUES ('failed-my20ilm38b61146badb9', 'retry', '{"cursor":{"position":27,"time":1798144009707},"context":[["kept","7"]],"script":{"frames":[{"began":{"position":27,"time":1798144009707},"branch":{"name":"do","next":2}},{"node":1,"began":{"position":27,"time":1798144009707},"block":{"members":[{"node":1,"phase":"waiting","from":{"position":27,"time":1798144009707}}],"caught":[]}}],"names":[],"previous":{"position":27,"time":1798144009707},"queued":[],"resumes":{},"cycle":[]}}');
INSERT INTO public.run_values VALUES ('throttled-my20ilnza77797dc4b8e', 'input', 'null');
INSERT INTO public.run_values VALUES ('throttled-my20ilp723e13201ad3f', 'input', 'null');
INSERT INTO public.run_values VALUES ('limited-my20ilpf142cb602c246', 'input', 'null');
INSERT INTO public.run_values VALUES ('limited-my20ilqo234529824117', 'input', 'null');
INSERT INTO public.run_values VALUES ('limited-my20ilrw993c950472aa', 'input', 'null');
INSERT INTO public.run_values VALUES ('paused-my20ils735be29b21dd9', 'input', 'null');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (1, 'release-my20iju718505a1cb63a', 'release', 'fe84ad7e-c395-4d66-a818-7255e0ee1ed3', 'running', 'release","running', 1798144007400, NULL, NULL, NULL, NULL, '{"flow":"release","id":"release-my20iju718505a1cb63a","lineage":{"origin":"1","flows":["release"]},"seed":{"cursor":{"position":1,"time":1798144007400},"clock":{"position":1,"time":1798144007400},"trigger":{"position":1,"packName":"Ci","name":"Pushed"},"steps":[{"index":0,"context":[["branch","taken"]]}]},"versionId":"fe84ad7e-c395-4d66-a818-7255e0ee1ed3","status":"running","createdAt":1798144007400,"turns":1,"context":[["branch","taken"]],"waitingFor":[{"step":"build","type":"command","description":"result of Ci.Build","actionId":"my20ijwk6fc5c842d588"}],"held":[],"heldActions":["my20ijwk6fc5c842d588"]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (5, 'tally-my20ijxie11512619c23', 'tally', '00b98f2f-1b8f-40e1-8a33-192eedc77197', 'queued', 'tally","queued', 1798144007526, NULL, NULL, NULL, 'tally","only', '{"flow":"tally","id":"tally-my20ijxie11512619c23","seed":{"cursor":{"position":6,"time":1798144007526},"clock":{"position":6,"time":1798144007526}},"byHand":6,"lineage":{"origin":"tally-my20ijxie11512619c23","flows":["tally"]},"versionId":"00b98f2f-1b8f-40e1-8a33-192eedc77197","status":"queued","startKey":"only","createdAt":1798144007526,"turns":0,"context":[],"waitingFor":[],"held":[],"key":"only"}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (2, 'release-my20ijwwaffa51ba2c65', 'release', 'fe84ad7e-c395-4d66-a818-7255e0ee1ed3', 'running', 'release","running', 1798144007504, NULL, NULL, NULL, NULL, '{"flow":"release","id":"release-my20ijwwaffa51ba2c65","lineage":{"origin":"3","flows":["release"]},"seed":{"cursor":{"position":3,"time":1798144007504},"clock":{"position":3,"time":1798144007504},"trigger":{"position":3,"packName":"Ci","name":"Pushed"},"steps":[{"index":0,"context":[["branch","untaken"]]}]},"versionId":"fe84ad7e-c395-4d66-a818-7255e0ee1ed3","status":"running","createdAt":1798144007504,"turns":1,"context":[["branch","untaken"]],"waitingFor":[{"step":"build","type":"command","description":"result of Ci.Build","actionId":"my20ijys360e11f37e52"}],"held":[],"heldActions":["my20ijys360e11f37e52"]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (3, 'outer-my20ijx354373f500fe5', 'outer', 'ee6fceda-65c9-4126-bdd3-d930e3bc2477', 'running', 'outer","running', 1798144007511, NULL, NULL, NULL, NULL, '{"flow":"outer","id":"outer-my20ijx354373f500fe5","seed":{"cursor":{"position":4,"time":1798144007511},"clock":{"position":4,"time":1798144007511}},"byHand":4,"lineage":{"origin":"outer-my20ijx354373f500fe5","flows":["outer"]},"versionId":"ee6fceda-65c9-4126-bdd3-d930e3bc2477","status":"running","createdAt":1798144007511,"turns":1,"context":[],"waitingFor":[{"step":"statement-1","line":4,"node":0,"type":"child","description":"chain middle","childId":"middle-my20ijywac61996e0f0a"}],"held":[],"heldActions":[],"lookBack":{"atLeast":4,"guard":4,"cursor":4}}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (6, 'middle-my20ijywac61996e0f0a', 'middle', 'c8834eb1-0bc5-4ff3-b54d-874ce67f10a7', 'running', 'middle","running', 1798144007572, NULL, 'outer-my20ijx354373f500fe5', 'outer-my20ijx354373f500fe5', NULL, '{"flow":"middle","id":"middle-my20ijywac61996e0f0a","ancestors":[{"id":"outer-my20ijx354373f500fe5","flow":"outer"}],"parentWait":1,"seed":{"cursor":{"position":4,"time":1798144007511},"clock":{"position":4,"time":1798144007511}},"lineage":{"origin":"outer-my20ijx354373f500fe5","flows":["outer","middle"]},"versionId":"c8834eb1-0bc5-4ff3-b54d-874ce67f10a7","status":"running","createdAt":1798144007572,"turns":1,"context":[],"waitingFor":[{"step":"statement-1","line":4,"node":0,"type":"child","description":"chain inner","childId":"inner-my20ik2k1f31729d21fb"}],"held":[],"heldActions":[],"lookBack":{"atLeast":4,"guard":4,"cursor":4}}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (7, 'inner-my20ik2k1f31729d21fb', 'inner', '7c4bea8d-9e08-4d5c-9289-fc6387dd7d93', 'running', 'inner","running', 1798144007704, NULL, 'middle-my20ijywac61996e0f0a', 'outer-my20ijx354373f500fe5', NULL, '{"flow":"inner","id":"inner-my20ik2k1f31729d21fb","ancestors":[{"id":"outer-my20ijx354373f500fe5","flow":"outer"},{"id":"middle-my20ijywac61996e0f0a","flow":"middle"}],"parentWait":1,"seed":{"cursor":{"position":4,"time":1798144007511},"clock":{"position":4,"time":1798144007511}},"lineage":{"origin":"outer-my20ijx354373f500fe5","flows":["outer","middle","inner"]},"versionId":"7c4bea8d-9e08-4d5c-9289-fc6387dd7d93","status":"running","createdAt":1798144007704,"turns":1,"context":[],"waitingFor":[{"line":5,"node":1,"type":"event","description":"catch Chat.Reply with thread = \"t1\"","until":3374944007511},{"line":4,"node":0,"type":"expiry","description":"expire 18250d","until":3374944007511}],"held":[],"heldActions":[],"lookBack":{"atLeast":4,"guard":4}}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (4, 'tally-my20ijxb9845b2d3a63a', 'tally', '00b98f2f-1b8f-40e1-8a33-192eedc77197', 'running', 'tally","running', 1798144007519, NULL, NULL, NULL, 'tally","only', '{"flow":"tally","id":"tally-my20ijxb9845b2d3a63a","seed":{"cursor":{"position":5,"time":1798144007519},"clock":{"position":5,"time":1798144007519}},"byHand":5,"lineage":{"origin":"15","flows":["tally"]},"versionId":"00b98f2f-1b8f-40e1-8a33-192eedc77197","status":"running","startKey":"only","createdAt":1798144007519,"turns":8,"context":[["last","8"]],"waitingFor":[{"line":6,"node":1,"type":"event","description":"catch Chat.Count"}],"held":[15],"key":"only","heldActions":[],"lookBack":{"atLeast":15,"guard":15}}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (8, 'saga-my20ilbm218435aa7919', 'saga', 'bf446450-3fef-4006-861b-eee6a7cebfbe', 'running', 'saga","running', 1798144009328, NULL, NULL, NULL, NULL, '{"flow":"saga","title":"Saga of the old version","id":"saga-my20ilbm218435aa7919","seed":{"cursor":{"position":16,"time":1798144009328},"clock":{"position":16,"time":1798144009328}},"byHand":16,"lineage":{"origin":"saga-my20ilbm218435aa7919","flows":["saga"]},"versionId":"bf446450-3fef-4006-861b-eee6a7cebfbe","status":"running","cleanUpMs":600000,"createdAt":1798144009328,"turns":3,"context":[["order","{\"z\":12345678901234567890,\"a\":1.50,\"on\":false}"],["due","{\"$time\":\"1893758400 0 540 Asia/Tokyo\"}"]],"waitingFor":[{"line":10,"node":4,"type":"event","description":"catch Ops.Break"}],"held":[18],"heldActions":[],"lookBack":{"atLeast":16,"guard":16}}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (9, 'tidying-my20ileda9d7231daff7', 'tidying', '053e2494-5474-4c0a-b561-5ebe15353c7d', 'running', 'tidying","running', 1798144009429, NULL, NULL, NULL, NULL, '{"flow":"tidying","id":"tidying-my20ileda9d7231daff7","seed":{"cursor":{"position":19,"time":1798144009429},"clock":{"position":19,"time":1798144009429}},"byHand":19,"lineage":{"origin":"tidying-my20ileda9d7231daff7","flows":["tidying"]},"versionId":"053e2494-5474-4c0a-b561-5ebe15353c7d","status":"running","cleanUpMs":600000,"createdAt":1798144009429,"turns":1,"context":[],"waitingFor":[{"line":4,"node":1,"type":"event","description":"catch Ops.Tidied"}],"held":[],"heldActions":[],"lookBack":{"atLeast":19,"guard":19,"cursor":19}}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (20, 'paused-my20ils735be29b21dd9', 'paused', 'a7571dfd-2787-4431-8ec1-8ae10d33a0fe', 'queued', 'paused","queued', 1798144009926, NULL, NULL, NULL, NULL, '{"flow":"paused","id":"paused-my20ils735be29b21dd9","seed":{"cursor":{"position":37,"time":1798144009926},"clock":{"position":37,"time":1798144009926}},"byHand":37,"lineage":{"origin":"paused-my20ils735be29b21dd9","flows":["paused"]},"versionId":"a7571dfd-2787-4431-8ec1-8ae10d33a0fe","status":"queued","createdAt":1798144009926,"turns":0,"context":[],"waitingFor":[{"type":"timer","description":"the flow to be resumed"}],"held":[],"queuedFor":"pause"}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (10, 'branching-my20ilfo4341dc379009', 'branching', '7fb11fed-8f3b-4ec8-99db-67dd00e97e74', 'running', 'branching","running', 1798144009476, NULL, NULL, NULL, NULL, '{"flow":"branching","id":"branching-my20ilfo4341dc379009","seed":{"cursor":{"position":20,"time":1798144009476},"clock":{"position":20,"time":1798144009476}},"byHand":20,"lineage":{"origin":"branching-my20ilfo4341dc379009","flows":["branching"]},"versionId":"7fb11fed-8f3b-4ec8-99db-67dd00e97e74","status":"running","createdAt":1798144009476,"turns":1,"context":[],"waitingFor":[{"pass":"slow","line":7,"node":3,"type":"timer","description":"timeout until 2076-01-01T00:00:00Z","until":3345062400000},{"pass":"slow","line":7,"node":4,"type":"event","description":"catch Ops.Join","until":3345062400000}],"held":[],"heldActions":[],"lookBack":{"atLeast":20,"guard":20,"cursor":20}}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (11, 'asking-my20ilh2700c3eb9c8ef', 'asking', '9091ac50-f6e7-48e7-bfc6-03ad3f411b45', 'running', 'asking","running', 1798144009526, NULL, NULL, NULL, NULL, '{"flow":"asking","id":"asking-my20ilh2700c3eb9c8ef","seed":{"cursor":{"position":21,"time":1798144009526},"clock":{"position":21,"time":1798144009526}},"byHand":21,"lineage":{"origin":"asking-my20ilh2700c3eb9c8ef","flows":["asking"]},"versionId":"9091ac50-f6e7-48e7-bfc6-03ad3f411b45","status":"running","createdAt":1798144009526,"turns":1,"context":[],"waitingFor":[{"line":4,"node":0,"type":"question","description":"answer to \"Go?\"","questionId":"my20ilhqba1b6d451a49"}],"held":[],"asked":true,"heldActions":[],"lookBack":{"atLeast":21,"guard":21,"cursor":21}}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (17, 'limited-my20ilpf142cb602c246', 'limited', '8a8a980d-74b3-4201-a2df-ee0cfccf1326', 'running', 'limited","running', 1798144009827, NULL, NULL, NULL, 'limited","', '{"flow":"limited","id":"limited-my20ilpf142cb602c246","seed":{"cursor":{"position":34,"time":1798144009827},"clock":{"position":34,"time":1798144009827}},"byHand":34,"lineage":{"origin":"limited-my20ilpf142cb602c246","flows":["limited"]},"versionId":"8a8a980d-74b3-4201-a2df-ee0cfccf1326","status":"running","startKey":"","createdAt":1798144009827,"turns":1,"context":[],"waitingFor":[{"line":4,"node":0,"type":"event","description":"catch Ops.Free"}],"held":[],"key":"","heldActions":[],"lookBack":{"atLeast":34,"guard":34}}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (12, 'fanning-my20ilibc4cf55947489', 'fanning', 'dc9ceae8-4099-4d98-8558-ec8bb8713944', 'running', 'fanning","running', 1798144009571, NULL, NULL, NULL, NULL, '{"flow":"fanning","id":"fanning-my20ilibc4cf55947489","seed":{"cursor":{"position":22,"time":1798144009571},"clock":{"position":22,"time":1798144009571}},"byHand":22,"lineage":{"origin":"23","flows":["fanning"]},"versionId":"dc9ceae8-4099-4d98-8558-ec8bb8713944","status":"running","createdAt":1798144009571,"turns":1,"context":[],"waitingFor":[{"pass":"host 1","line":7,"node":1,"type":"event","description":"catch Ops.Up with host = \"a\""},{"pass":"host 3","line":7,"node":1,"type":"event","description":"catch Ops.Up with host = \"c\""}],"held":[],"searched":[{"key":"[\"Ops\",\"Up\",[[\"host\",\"c\"]]]","from":{"position":22,"time":1798144009571},"to":{"position":23,"time":1798144009577}},{"key":"[\"Ops\",\"Up\",[[\"host\",\"a\"]]]","from":{"position":22,"time":1798144009571},"to":{"position":23,"time":1798144009577}}],"heldActions":[],"lookBack":{"atLeast":22,"guard":22,"cursor":22}}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (13, 'backing-my20iljqbe39d04f1a04', 'backing', 'f84a420b-cf3b-4cce-8578-3c24dd5f7588', 'running', 'backing","running', 1798144009622, NULL, NULL, NULL, NULL, '{"flow":"backing","id":"backing-my20iljqbe39d04f1a04","seed":{"cursor":{"position":24,"time":1798144009622},"clock":{"position":24,"time":1798144009622}},"byHand":24,"lineage":{"origin":"backing-my20iljqbe39d04f1a04","flows":["backing"]},"versionId":"f84a420b-cf3b-4cce-8578-3c24dd5f7588","status":"running","createdAt":1798144009622,"turns":2,"context":[],"waitingFor":[{"step":"statement-2","line":5,"node":1,"type":"timer","description":"retry Ops.Flake","until":3374944009653},{"line":6,"node":2,"type":"event","description":"catch Ops.GiveUp"}],"held":[],"heldActions":["my20ilkf354857a901cd"],"lookBack":{"atLeast":24,"guard":24,"cursor":24}}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (18, 'limited-my20ilqo234529824117', 'limited', '8a8a980d-74b3-4201-a2df-ee0cfccf1326', 'running', 'limited","running', 1798144009872, NULL, NULL, NULL, 'limited","', '{"flow":"limited","id":"limited-my20ilqo234529824117","seed":{"cursor":{"position":35,"time":1798144009872},"clock":{"position":35,"time":1798144009872}},"byHand":35,"lineage":{"origin":"limited-my20ilqo234529824117","flows":["limited"]},"versionId":"8a8a980d-74b3-4201-a2df-ee0cfccf1326","status":"running","startKey":"","createdAt":1798144009872,"turns":1,"context":[],"waitingFor":[{"line":4,"node":0,"type":"event","description":"catch Ops.Free"}],"held":[],"key":"","heldActions":[],"lookBack":{"atLeast":35,"guard":35}}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (19, 'limited-my20ilrw993c950472aa', 'limited', '8a8a980d-74b3-4201-a2df-ee0cfccf1326', 'queued', 'limited","queued', 1798144009916, NULL, NULL, NULL, 'limited","', '{"flow":"limited","id":"limited-my20ilrw993c950472aa","seed":{"cursor":{"position":36,"time":1798144009916},"clock":{"position":36,"time":1798144009916}},"byHand":36,"lineage":{"origin":"limited-my20ilrw993c950472aa","flows":["limited"]},"versionId":"8a8a980d-74b3-4201-a2df-ee0cfccf1326","status":"queued","startKey":"","createdAt":1798144009916,"turns":0,"context":[],"waitingFor":[],"held":[],"key":""}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (14, 'failed-my20ilm38b61146badb9', 'failed', '282552b9-e86b-42c4-b54b-1eb33ce83a81', 'failed', 'failed","failed', 1798144009707, 1798144009750, NULL, NULL, NULL, '{"flow":"failed","id":"failed-my20ilm38b61146badb9","seed":{"cursor":{"position":27,"time":1798144009707},"clock":{"position":27,"time":1798144009707}},"byHand":27,"lineage":{"origin":"failed-my20ilm38b61146badb9","flows":["failed"]},"versionId":"282552b9-e86b-42c4-b54b-1eb33ce83a81","status":"failed","createdAt":1798144009707,"turns":3,"context":[["kept","7"]],"waitingFor":[],"held":[],"lookBack":{"atLeast":27,"guard":27,"cursor":27},"outcome":{"status":"failed","error":"Line 5: Ops.Charge failed: {}"},"endedAt":1798144009750}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (15, 'throttled-my20ilnza77797dc4b8e', 'throttled', '01ed5663-29ba-4e0a-b1fd-eff7ed1f8933', 'completed', 'throttled","completed', 1798144009775, 1798144009794, NULL, NULL, NULL, '{"flow":"throttled","throttleKey":"","id":"throttled-my20ilnza77797dc4b8e","seed":{"cursor":{"position":32,"time":1798144009775},"clock":{"position":32,"time":1798144009775}},"byHand":32,"lineage":{"origin":"throttled-my20ilnza77797dc4b8e","flows":["throttled"]},"versionId":"01ed5663-29ba-4e0a-b1fd-eff7ed1f8933","status":"completed","createdAt":1798144009775,"turns":1,"context":[],"waitingFor":[],"held":[],"lookBack":{"atLeast":32,"guard":32,"cursor":32},"outcome":{"status":"completed"},"endedAt":1798144009794}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES (16, 'throttled-my20ilp723e13201ad3f', 'throttled', '01ed5663-29ba-4e0a-b1fd-eff7ed1f8933', 'queued', 'throttled","queued', 1798144009819, NULL, NULL, NULL, NULL, '{"flow":"throttled","throttleKey":"","id":"throttled-my20ilp723e13201ad3f","seed":{"cursor":{"position":33,"time":1798144009819},"clock":{"position":33,"time":1798144009819}},"byHand":33,"lineage":{"origin":"throttled-my20ilp723e13201ad3f","flows":["throttled"]},"versionId":"01ed5663-29ba-4e0a-b1fd-eff7ed1f8933","status":"queued","createdAt":1798144009819,"turns":0,"context":[],"waitingFor":[{"type":"timer","description":"the throttle of 1 per 18250d"}],"held":[],"queuedFor":"throttle"}');
INSERT INTO public.temporal_home VALUES ('01a2a9bc-1746-7230-9535-5f61ad27b145');
INSERT INTO public.throttle_starts OVERRIDING SYSTEM VALUE VALUES (1, 'throttled","', 1798144009775, 3374944009775);
INSERT INTO public.tokens VALUES ('reader', '0eade2cb9858793789729367d7dc0496781396a6937c5ede9a9d3888e915b649', '{"name":"reader","role":"viewer","createdAt":1798144009319}');
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (1, 1, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (2, 1, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (3, 2, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (4, 3, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (5, 4, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (6, 5, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (7, 2, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (8, 3, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (9, 4, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (10, 6, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (11, 4, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (12, 7, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (13, 6, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (14, 7, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (15, 4, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (16, 4, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (17, 4, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (18, 4, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (19, 4, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (20, 4, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (21, 8, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (22, 8, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (23, 8, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (24, 8, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (25, 9, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (26, 9, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (27, 10, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (28, 10, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (29, 11, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (30, 11, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (31, 12, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (32, 12, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (33, 13, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (34, 13, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (35, 13, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (36, 14, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (37, 14, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (38, 14, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (39, 14, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (40, 15, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (41, 15, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (42, 16, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (43, 17, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (44, 17, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (45, 18, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (46, 18, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (47, 19, NULL);
INSERT INTO public.unindexed OVERRIDING SYSTEM VALUE VALUES (48, 20, NULL);
INSERT INTO public.wait_shapes VALUES ('7c4bea8d-9e08-4d5c-9289-fc6387dd7d93', '{\"packName\":\"Chat\",\"name\":\"Reply\",\"paths\":[\"thread\"]}', '{"packName":"Chat","name":"Reply","paths":["thread"]}');
INSERT INTO public.wait_shapes VALUES ('00b98f2f-1b8f-40e1-8a33-192eedc77197', '{\"packName\":\"Chat\",\"name\":\"Count\",\"paths\":[]}', '{"packName":"Chat","name":"Count","paths":[]}');
INSERT INTO public.wait_shapes VALUES ('bf446450-3fef-4006-861b-eee6a7cebfbe', '{\"packName\":\"Ops\",\"name\":\"Break\",\"paths\":[]}', '{"packName":"Ops","name":"Break","paths":[]}');
INSERT INTO public.wait_shapes VALUES ('053e2494-5474-4c0a-b561-5ebe15353c7d', '{\"packName\":\"Ops\",\"name\":\"Tidied\",\"paths\":[]}', '{"packName":"Ops","name":"Tidied","paths":[]}');
INSERT INTO public.wait_shapes VALUES ('dc9ceae8-4099-4d98-8558-ec8bb8713944', '{\"packName\":\"Ops\",\"name\":\"Up\",\"paths\":[\"host\"]}', '{"packName":"Ops","name":"Up","paths":["host"]}');
INSERT INTO public.wait_shapes VALUES ('7fb11fed-8f3b-4ec8-99db-67dd00e97e74', '{\"packName\":\"Ops\",\"name\":\"Join\",\"paths\":[]}', '{"packName":"Ops","name":"Join","paths":[]}');
INSERT INTO public.wait_shapes VALUES ('f84a420b-cf3b-4cce-8578-3c24dd5f7588', '{\"packName\":\"Ops\",\"name\":\"GiveUp\",\"paths\":[]}', '{"packName":"Ops","name":"GiveUp","paths":[]}');
INSERT INTO public.wait_shapes VALUES ('8a8a980d-74b3-4201-a2df-ee0cfccf1326', '{\"packName\":\"Ops\",\"name\":\"Free\",\"paths\":[]}', '{"packName":"Ops","name":"Free","paths":[]}');
INSERT INTO public.waits VALUES ('inner-my20ik2k1f31729d21fb', 1, '[\"Chat\",\"Reply\",[[\"thread\",\"t1\"]]]', '{"runId":"inner-my20ik2k1f31729d21fb","flow":"inner","wait":1,"line":5,"pattern":{"packName":"Chat","name":"Reply","match":[["thread","{{ Input }}"]]},"match":[["thread","t1"]],"scope":{"context":[],"names":[]},"from":{"position":4,"time":1798144007511},"key":"[\"Chat\",\"Reply\",[[\"thread\",\"t1\"]]]"}');
INSERT INTO public.waits VALUES ('tally-my20ijxb9845b2d3a63a', 9, '[\"Chat\",\"Count\",[]]', '{"runId":"tally-my20ijxb9845b2d3a63a","flow":"tally","wait":9,"line":6,"pattern":{"packName":"Chat","name":"Count"},"match":[],"scope":{"context":[["last","8"]],"event":15,"names":[]},"from":{"position":15,"time":1798144009166},"key":"[\"Chat\",\"Count\",[]]"}');
INSERT INTO public.waits VALUES ('saga-my20ilbm218435aa7919', 2, '[\"Ops\",\"Break\",[]]', '{"runId":"saga-my20ilbm218435aa7919","flow":"saga","wait":2,"line":10,"pattern":{"packName":"Ops","name":"Break"},"match":[],"scope":{"edition":2,"clock":1798144009373,"context":[["order","{\"z\":12345678901234567890,\"a\":1.50,\"on\":false}"],["due","{\"$time\":\"1893758400 0 540 Asia/Tokyo\"}"]],"event":18,"names":[]},"from":{"position":16,"time":1798144009328},"key":"[\"Ops\",\"Break\",[]]"}');
INSERT INTO public.waits VALUES ('tidying-my20ileda9d7231daff7', 1, '[\"Ops\",\"Tidied\",[]]', '{"runId":"tidying-my20ileda9d7231daff7","flow":"tidying","wait":1,"line":4,"pattern":{"packName":"Ops","name":"Tidied"},"match":[],"scope":{"edition":2,"clock":1798144009429,"context":[],"names":[]},"from":{"position":19,"time":1798144009429},"key":"[\"Ops\",\"Tidied\",[]]"}');
INSERT INTO public.waits VALUES ('branching-my20ilfo4341dc379009', 1, '[\"Ops\",\"Join\",[]]', '{"runId":"branching-my20ilfo4341dc379009","flow":"branching","wait":1,"line":7,"pattern":{"packName":"Ops","name":"Join"},"match":[],"scope":{"edition":2,"clock":1798144009476,"context":[],"names":[]},"from":{"position":20,"time":1798144009476},"key":"[\"Ops\",\"Join\",[]]"}');
INSERT INTO public.waits VALUES ('fanning-my20ilibc4cf55947489', 1, '[\"Ops\",\"Up\",[[\"host\",\"a\"]]]', '{"runId":"fanning-my20ilibc4cf55947489","flow":"fanning","wait":1,"line":7,"pattern":{"packName":"Ops","name":"Up","match":[["host","{{ host }}"]]},"match":[["host","a"]],"scope":{"edition":2,"clock":1798144009571,"context":[],"names":[["host",{"type":"stored","name":"list:0:0","index":0}]]},"from":{"position":22,"time":1798144009571},"key":"[\"Ops\",\"Up\",[[\"host\",\"a\"]]]"}');
INSERT INTO public.waits VALUES ('fanning-my20ilibc4cf55947489', 3, '[\"Ops\",\"Up\",[[\"host\",\"c\"]]]', '{"runId":"fanning-my20ilibc4cf55947489","flow":"fanning","wait":3,"line":7,"pattern":{"packName":"Ops","name":"Up","match":[["host","{{ host }}"]]},"match":[["host","c"]],"scope":{"edition":2,"clock":1798144009577,"context":[],"names":[["host",{"type":"stored","name":"list:0:0","index":2}]]},"from":{"position":22,"time":1798144009571},"key":"[\"Ops\",\"Up\",[[\"host\",\"c\"]]]"}');
INSERT INTO public.waits VALUES ('backing-my20iljqbe39d04f1a04', 2, '[\"Ops\",\"GiveUp\",[]]', '{"runId":"backing-my20iljqbe39d04f1a04","flow":"backing","wait":2,"line":6,"pattern":{"packName":"Ops","name":"GiveUp"},"match":[],"scope":{"edition":2,"clock":1798144009622,"context":[],"names":[]},"from":{"position":24,"time":1798144009622},"key":"[\"Ops\",\"GiveUp\",[]]"}');
INSERT INTO public.waits VALUES ('limited-my20ilpf142cb602c246', 1, '[\"Ops\",\"Free\",[]]', '{"runId":"limited-my20ilpf142cb602c246","flow":"limited","wait":1,"line":4,"pattern":{"packName":"Ops","name":"Free"},"match":[],"scope":{"edition":2,"clock":1798144009827,"context":[],"names":[]},"from":{"position":34,"time":1798144009827},"key":"[\"Ops\",\"Free\",[]]"}');
INSERT INTO public.waits VALUES ('limited-my20ilqo234529824117', 1, '[\"Ops\",\"Free\",[]]', '{"runId":"limited-my20ilqo234529824117","flow":"limited","wait":1,"line":4,"pattern":{"packName":"Ops","name":"Free"},"match":[],"scope":{"edition":2,"clock":1798144009872,"context":[],"names":[]},"from":{"position":35,"time":1798144009872},"key":"[\"Ops\",\"Free\",[]]"}');
SELECT pg_catalog.setval('public.actions_seq_seq', 5, true);
SELECT pg_catalog.setval('public.activity_id_seq', 21, true);
SELECT pg_catalog.setval('public.bulk_actions_id_seq', 1, false);
SELECT pg_catalog.setval('public.event_notes_id_seq', 13, true);
SELECT pg_catalog.setval('public.outbox_id_seq', 26, true);
SELECT pg_catalog.setval('public.questions_seq_seq', 1, true);
SELECT pg_catalog.setval('public.queued_runs_seq_seq', 2, true);
SELECT pg_catalog.setval('public.run_history_id_seq', 50, true);
SELECT pg_catalog.setval('public.runs_seq_seq', 20, true);
SELECT pg_catalog.setval('public.throttle_starts_seq_seq', 1, true);
SELECT pg_catalog.setval('public.unindexed_id_seq', 48, true);
ALTER TABLE ONLY public.actions
    ADD CONSTRAINT actions_id_key UNIQUE (id);
ALTER TABLE ONLY public.actions
    ADD CONSTRAINT actions_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.activity
    ADD CONSTRAINT activity_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.alarms
    ADD CONSTRAINT alarms_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.bulk_actions
    ADD CONSTRAINT bulk_actions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.bulk_runs
    ADD CONSTRAINT bulk_runs_pkey PRIMARY KEY (bulk_id);
ALTER TABLE ONLY public.datastore
    ADD CONSTRAINT datastore_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.event_notes
    ADD CONSTRAINT event_notes_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY ("position");
ALTER TABLE ONLY public.flow_versions
    ADD CONSTRAINT flow_versions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.gathered_events
    ADD CONSTRAINT gathered_events_pkey PRIMARY KEY (batch_key, "position");
ALTER TABLE ONLY public.idempotency_keys
    ADD CONSTRAINT idempotency_keys_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.indexed_runs
    ADD CONSTRAINT indexed_runs_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.item_changes
    ADD CONSTRAINT item_changes_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.item_expiries
    ADD CONSTRAINT item_expiries_pkey PRIMARY KEY (key);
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
ALTER TABLE ONLY public.pauses
    ADD CONSTRAINT pauses_pkey PRIMARY KEY (flow_key);
ALTER TABLE ONLY public.questions
    ADD CONSTRAINT questions_id_key UNIQUE (id);
ALTER TABLE ONLY public.questions
    ADD CONSTRAINT questions_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.questions
    ADD CONSTRAINT questions_token_key UNIQUE (token);
ALTER TABLE ONLY public.queued_runs
    ADD CONSTRAINT queued_runs_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.queued_runs
    ADD CONSTRAINT queued_runs_run_id_key UNIQUE (run_id);
ALTER TABLE ONLY public.run_history
    ADD CONSTRAINT run_history_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.run_terms
    ADD CONSTRAINT run_terms_pkey PRIMARY KEY (key, created_at, seq);
ALTER TABLE ONLY public.run_turns
    ADD CONSTRAINT run_turns_pkey PRIMARY KEY (run_id, turn);
ALTER TABLE ONLY public.run_values
    ADD CONSTRAINT run_values_pkey PRIMARY KEY (run_id, name);
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT runs_id_key UNIQUE (id);
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT runs_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.secret_holders
    ADD CONSTRAINT secret_holders_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.tallies
    ADD CONSTRAINT tallies_pkey PRIMARY KEY (period, start, flow_key, kind, cause);
ALTER TABLE ONLY public.throttle_starts
    ADD CONSTRAINT throttle_starts_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_hash_key UNIQUE (hash);
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_pkey PRIMARY KEY (name_key);
ALTER TABLE ONLY public.unindexed
    ADD CONSTRAINT unindexed_pkey PRIMARY KEY (id);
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
CREATE INDEX actions_taken ON public.actions USING btree (updated_at) WHERE (state = 'PENDING'::text);
CREATE INDEX actions_untaken ON public.actions USING btree (run_id, state, seq) WHERE (state = 'NEW'::text);
CREATE INDEX activity_by_flow ON public.activity USING btree (flow_key, id) WHERE (flow_key IS NOT NULL);
CREATE INDEX alarms_by_flow ON public.alarms USING btree (flow_type_key);
CREATE INDEX alarms_by_time ON public.alarms USING btree (due);
CREATE INDEX bulk_actions_running ON public.bulk_actions USING btree (id) WHERE (ended_at IS NULL);
CREATE INDEX event_notes_by_position ON public.event_notes USING btree ("position", id);
CREATE INDEX events_by_pack ON public.events USING btree (pack_key, "position");
CREATE INDEX events_by_topic ON public.events USING btree (topic, "time", "position");
CREATE INDEX flow_versions_by_flow ON public.flow_versions USING btree (flow_key, number);
CREATE UNIQUE INDEX flow_versions_live ON public.flow_versions USING btree (flow_key) WHERE (live_until IS NULL);
CREATE INDEX idempotency_keys_by_age ON public.idempotency_keys USING btree (created_at);
CREATE INDEX item_expiries_by_time ON public.item_expiries USING btree (expires_at);
CREATE INDEX kept_events_by_review ON public.kept_events USING btree (review_at);
CREATE INDEX laps_by_age ON public.laps USING btree (updated_at);
CREATE INDEX outbox_by_flow ON public.outbox USING btree (kind, flow_key, "position");
CREATE INDEX outbox_by_run ON public.outbox USING btree (run_id);
CREATE INDEX outbox_undelivered ON public.outbox USING btree (id) WHERE ((data IS NOT NULL) AND (delivered_at IS NULL));
CREATE INDEX questions_by_close ON public.questions USING btree (closed_at) WHERE (closed_at IS NOT NULL);
CREATE INDEX questions_open ON public.questions USING btree (seq) WHERE (closed_at IS NULL);
CREATE INDEX questions_open_by_run ON public.questions USING btree (run_id) WHERE (closed_at IS NULL);
CREATE INDEX queued_runs_by_queue ON public.queued_runs USING btree (queue_key, seq);
CREATE INDEX run_history_by_event ON public.run_history USING btree (event_position) WHERE (event_position IS NOT NULL);
CREATE INDEX run_history_by_run ON public.run_history USING btree (run_id, id);
CREATE INDEX run_terms_by_end ON public.run_terms USING btree (key, ended_at, seq) WHERE (ended_at IS NOT NULL);
CREATE INDEX runs_by_end ON public.runs USING btree (ended_at) WHERE (ended_at IS NOT NULL);
CREATE INDEX runs_by_flow ON public.runs USING btree (flow_key, seq);
CREATE INDEX runs_by_flow_and_status ON public.runs USING btree (flow_status_key, seq);
CREATE INDEX runs_by_key ON public.runs USING btree (concurrency_key, status, seq) WHERE (concurrency_key IS NOT NULL);
CREATE INDEX runs_by_parent ON public.runs USING btree (parent_id, seq) WHERE (parent_id IS NOT NULL);
CREATE INDEX runs_by_status ON public.runs USING btree (status, seq);
CREATE INDEX runs_by_version ON public.runs USING btree (version_id);
CREATE INDEX runs_live_by_parent ON public.runs USING btree (parent_id, ended_at, seq) WHERE ((parent_id IS NOT NULL) AND (ended_at IS NULL));
CREATE INDEX runs_live_by_root ON public.runs USING btree (root_id, flow_key) WHERE ((root_id IS NOT NULL) AND (ended_at IS NULL));
CREATE INDEX throttle_starts_by_expiry ON public.throttle_starts USING btree (expires_at);
CREATE INDEX throttle_starts_by_key ON public.throttle_starts USING btree (key, "time");
CREATE INDEX waits_by_key ON public.waits USING btree (match_key) WHERE (match_key IS NOT NULL);
CREATE TRIGGER run_added AFTER INSERT ON public.runs FOR EACH ROW WHEN (true) EXECUTE FUNCTION public.run_added();
CREATE TRIGGER run_changed AFTER UPDATE ON public.runs FOR EACH ROW WHEN (true) EXECUTE FUNCTION public.run_changed();
CREATE TRIGGER run_removed AFTER DELETE ON public.runs FOR EACH ROW WHEN (true) EXECUTE FUNCTION public.run_removed();
CREATE TRIGGER trigger_dropped AFTER INSERT ON public.event_notes FOR EACH ROW WHEN (((new.data ~~ '%"type":"skipped"%'::text) OR (new.data ~~ '%"type":"error"%'::text))) EXECUTE FUNCTION public.trigger_dropped();
