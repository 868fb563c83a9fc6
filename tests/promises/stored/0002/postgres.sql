--
-- PostgreSQL database dump
--

\restrict YzBz6mckuBQ4Xbreq519h7Xb20wk9aiaxLWe4ZQnIRe5Spq1AO8AYHZ7V9tq2FB

-- Dumped from database version 15.18 (Debian 15.18-0+deb12u1)
-- Dumped by pg_dump version 15.18 (Debian 15.18-0+deb12u1)

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: alembic_version; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);


--
-- Name: fronts; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.fronts (
    session_id integer NOT NULL,
    members bytea NOT NULL
);
ALTER TABLE ONLY public.fronts ALTER COLUMN members SET STORAGE EXTERNAL;


--
-- Name: generations; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.generations (
    session_id integer NOT NULL,
    number bigint NOT NULL,
    evaluations bigint NOT NULL,
    diagnostics text NOT NULL
);


--
-- Name: improvements; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.improvements (
    session_id integer NOT NULL,
    number bigint NOT NULL,
    trial_id bigint NOT NULL,
    evaluations bigint NOT NULL,
    objective double precision NOT NULL,
    violation double precision NOT NULL
);


--
-- Name: names; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.names (
    session_id integer NOT NULL,
    names text NOT NULL
);


--
-- Name: open_trials; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.open_trials (
    session_id integer NOT NULL,
    id bigint NOT NULL,
    generation bigint NOT NULL,
    attempt integer NOT NULL,
    losses integer NOT NULL,
    worker text,
    request_id text,
    created_at double precision NOT NULL,
    leased_at double precision,
    expires_at double precision,
    x bytea NOT NULL,
    revision integer DEFAULT 1 NOT NULL,
    enqueued boolean DEFAULT false NOT NULL,
    job text
);


--
-- Name: receipts; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.receipts (
    session_id integer NOT NULL,
    request_id text NOT NULL,
    reply text NOT NULL
);


--
-- Name: results; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.results (
    session_id integer NOT NULL,
    id bigint NOT NULL,
    sequence bigint NOT NULL,
    generation bigint,
    attempt integer NOT NULL,
    given_up boolean NOT NULL,
    worker text,
    error text,
    created_at double precision NOT NULL,
    leased_at double precision,
    finished_at double precision NOT NULL,
    outputs bytea NOT NULL,
    x bytea NOT NULL,
    info text,
    revision integer DEFAULT 1 NOT NULL,
    unreal boolean DEFAULT false NOT NULL,
    evaluations bigint,
    checksum bigint,
    retracted text
);
ALTER TABLE ONLY public.results ALTER COLUMN session_id SET STATISTICS 0;


--
-- Name: revisions; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.revisions (
    session_id integer NOT NULL,
    number bigint NOT NULL,
    created_at double precision NOT NULL,
    results bigint NOT NULL,
    changes text NOT NULL,
    definition text NOT NULL
);


--
-- Name: searches; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.searches (
    session_id integer NOT NULL,
    state bytea
);
ALTER TABLE ONLY public.searches ALTER COLUMN state SET STORAGE EXTERNAL;


--
-- Name: sessions; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.sessions (
    id integer NOT NULL,
    name text NOT NULL,
    uid text NOT NULL,
    paused boolean NOT NULL,
    exhausted boolean NOT NULL,
    budget bigint NOT NULL,
    proposed bigint NOT NULL,
    leased bigint NOT NULL,
    evaluations bigint NOT NULL,
    failed bigint NOT NULL,
    imported bigint NOT NULL,
    next_id bigint NOT NULL,
    recorded bigint NOT NULL,
    absorbed bigint NOT NULL,
    generation bigint NOT NULL,
    improvements bigint NOT NULL,
    best_id bigint,
    best_objective double precision NOT NULL,
    best_violation double precision NOT NULL,
    next_expiry double precision,
    created_at double precision NOT NULL,
    updated_at double precision NOT NULL,
    stamp bigint DEFAULT 0 NOT NULL,
    revision bigint DEFAULT 1 NOT NULL,
    form bigint DEFAULT 1 NOT NULL,
    edits bigint DEFAULT 0 NOT NULL,
    edits_seen bigint DEFAULT 0 NOT NULL,
    enqueued bigint DEFAULT 0 NOT NULL,
    retracted bigint DEFAULT 0 NOT NULL,
    succeeded_at bigint DEFAULT 0 NOT NULL,
    rebuilt_at bigint DEFAULT 0 NOT NULL,
    gained_at bigint DEFAULT 0 NOT NULL,
    gained_objective double precision,
    gained_violation double precision,
    stopped text,
    deadline double precision,
    CONSTRAINT sessions_budget_ck CHECK (((leased >= 0) AND ((evaluations + leased) <= proposed) AND (proposed <= budget)))
);


--
-- Name: sessions_id_seq; Type: SEQUENCE; Schema: public; Owner: -
--

CREATE SEQUENCE public.sessions_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: sessions_id_seq; Type: SEQUENCE OWNED BY; Schema: public; Owner: -
--

ALTER SEQUENCE public.sessions_id_seq OWNED BY public.sessions.id;


--
-- Name: withdrawn_trials; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.withdrawn_trials (
    session_id integer NOT NULL,
    id bigint NOT NULL,
    generation bigint NOT NULL,
    attempt integer NOT NULL,
    revision integer NOT NULL,
    worker text,
    created_at double precision NOT NULL,
    leased_at double precision,
    x bytea NOT NULL
);


--
-- Name: sessions id; Type: DEFAULT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sessions ALTER COLUMN id SET DEFAULT nextval('public.sessions_id_seq'::regclass);


--
-- Data for Name: alembic_version; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.alembic_version (version_num) FROM stdin;
0002
\.


--
-- Data for Name: fronts; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.fronts (session_id, members) FROM stdin;
1	\\x
2	\\x
3	\\x000000000000f0ff
4	\\x71773c256ad52640eb0c5a654298c23f0000000000003840d0d8496a555505401cc7711cc771bc3f
5	\\x861bfb5b75742440854cd8a79dbec13f00000000000026400000000000002e4000000000000039400000000000003b409752ccebda661340c5f5c3b6cefa17408332852ebd501040b0bc9be795f01840f73a7fc3ae15c13fed6cd1fec004c03f6b76222af46cc13f1cc7711cc771bc3f
6	\\x
\.


--
-- Data for Name: generations; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.generations (session_id, number, evaluations, diagnostics) FROM stdin;
1	1	0	{"epsilon": 0.0, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
1	2	7	{"epsilon": 353.59984833519627, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
1	3	19	{"epsilon": 17.127944329145887, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5073, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.455, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
1	4	31	{"epsilon": 0.4730257987292786, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5108, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.4198, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
2	1	0	{"epsilon": 0.0, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
2	2	8	{"epsilon": 0.10727205128253277, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
2	3	16	{"epsilon": 0.0, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
2	4	24	{"epsilon": 0.0, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
2	5	32	{"epsilon": 0.0, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
3	1	0	{"epsilon": 0.0, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
3	2	8	{"epsilon": 0.0890183951959044, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
3	3	16	{"epsilon": 0.0056705725510562185, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
4	1	0	{"epsilon": 0.0, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
4	2	8	{"epsilon": 0.05771580204570891, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
4	3	16	{"epsilon": 0.00206655105022874, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5, "current-to-rand/1": 0.497, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
4	4	24	{"epsilon": 3.786225141651388e-05, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5269, "current-to-rand/1": 0.4977, "current-to-pbest/1": 0.6}, "crossover_rate": {"rand/1": 0.5109, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.4805}, "stagnant": 0.0}
5	1	0	{"epsilon": 0.0, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
5	2	8	{"epsilon": 0.05771580204570891, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
5	3	20	{"epsilon": 0.000309189684185521, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5035, "current-to-rand/1": 0.4952, "current-to-pbest/1": 0.5702}, "crossover_rate": {"rand/1": 0.5003, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.512}, "stagnant": 0.0}
6	1	0	{"epsilon": 0.0, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
6	2	8	{"epsilon": 0.05771580204570891, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
6	3	16	{"epsilon": 0.00206655105022874, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "crossover_rate": {"rand/1": 0.5, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.5}, "stagnant": 0.0}
6	4	24	{"epsilon": 3.786225141651388e-05, "strategy_odds": {"rand/1": 0.3333, "current-to-rand/1": 0.3333, "current-to-pbest/1": 0.3333}, "scale": {"rand/1": 0.4908, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.4941}, "crossover_rate": {"rand/1": 0.4638, "current-to-rand/1": 0.5, "current-to-pbest/1": 0.4902}, "stagnant": 0.0}
\.


--
-- Data for Name: improvements; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.improvements (session_id, number, trial_id, evaluations, objective, violation) FROM stdin;
1	1	1	0	5	0
1	2	2	1	4.670063628145193	0
1	3	9	8	4.0681907753939575	0
1	4	24	23	3.51601997128385	0
2	1	1	0	5	0
2	2	5	4	3.361193914781173	0
2	3	13	12	2.8147166010479143	0
2	4	14	13	2.666689969916497	0
2	5	19	18	2.6666795186839147	0
2	6	24	23	2.6666691201795474	0
2	7	25	24	2.6666689064665103	0
2	8	26	25	2.6666681702532733	0
2	9	27	26	2.6666666668982435	0
2	10	29	28	2.6666666668815786	0
2	11	33	32	2.666666666876458	0
3	1	1	1	12.571566098877504	1439.24555028561
3	2	3	3	51.91122742629108	0
4	1	1	1	11.416825450545476	0
4	2	2	2	6.6128952135402645	0
4	3	13	13	3.994810767376494	0
4	4	14	14	2.6666710796092055	0
4	5	17	17	2.666668562507318	0
4	6	18	18	2.6666678099289984	0
4	7	24	24	2.6666668227945607	0
5	1	1	1	4.670063628145193	0
5	2	3	3	10.227457880404256	0
5	3	11	11	4.850444492669928	0
5	4	15	15	5.994929176054431	0
5	5	25	25	4.078846670989722	0
5	6	27	27	6.234946841125904	0
6	1	1	1	11.416825450545476	0
6	2	2	2	6.6128952135402645	0
6	3	14	14	4.090265696065743	0
6	4	17	17	3.403004061103926	0
6	5	19	19	2.666684975629214	0
6	6	23	23	2.6666806207606837	0
\.


--
-- Data for Name: names; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.names (session_id, names) FROM stdin;
1	{"variables": ["width", "depth", "ribs", "plate"], "labels": {}, "outputs": ["mass", "stress", "sag"]}
2	{"variables": ["width", "depth", "ribs", "plate"], "labels": {}, "outputs": ["mass", "stress", "sag"]}
3	{"variables": ["width", "depth", "wall", "metal", "fillet"], "labels": {"metal": ["steel", "NA"]}, "outputs": ["stress", "mass", "sag", "odd"]}
4	{"variables": ["width", "depth", "wall", "metal"], "labels": {"metal": ["steel", "NA"]}, "outputs": ["mass", "sag", "stress"]}
5	{"variables": ["width", "depth", "wall", "metal"], "labels": {"metal": ["steel", "NA"]}, "outputs": ["mass", "sag", "stress"]}
6	{"variables": ["width", "depth", "wall", "metal"], "labels": {"metal": ["steel", "NA"]}, "outputs": ["mass", "stress", "sag"]}
\.


--
-- Data for Name: open_trials; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.open_trials (session_id, id, generation, attempt, losses, worker, request_id, created_at, leased_at, expires_at, x, revision, enqueued, job) FROM stdin;
1	38	4	0	0	\N	\N	1000000000	\N	\N	\\x367a5b950e0ce23f703fda9e68d213400000000000001840000000000000f83f	1	f	\N
1	39	4	0	0	\N	\N	1000000000	\N	\N	\\x4036b325454ae43f0b24d29b4f3319400000000000001840000000000000f83f	1	f	\N
1	40	4	0	0	\N	\N	1000000000	\N	\N	\\x7e40d408290df53fc4601706a4d21e400000000000001440000000000000f03f	1	f	\N
1	41	4	0	0	\N	\N	1000000000	\N	\N	\\xc0758fe02aa3f13fad9a226395281e400000000000001c40000000000000f83f	1	f	\N
1	42	4	0	0	\N	\N	1000000000	\N	\N	\\x7cc4401e3a9cee3f6e95ec48881213400000000000001440000000000000f83f	1	f	\N
1	43	4	0	0	\N	\N	1000000000	\N	\N	\\xd3a83e0dfd61f23fa28c7cbbe0f11f400000000000001440000000000000f83f	1	f	\N
1	44	4	0	0	\N	\N	1000000000	\N	\N	\\xda126a67b8d5f33ff5c2d95f471716400000000000001040000000000000f83f	1	f	\N
1	37	4	1	0	node8	\N	1000000000	1000000000	1000003600	\\x661016825373f03fdf2acb6a3e8816400000000000001440000000000000f83f	1	f	\N
1	36	4	1	0	\N	\N	1000000000	\N	\N	\\x367a5b950e0ce23f4394ee8b96da1c400000000000001840000000000000f83f	1	f	\N
2	38	5	1	0	node8	\N	1000000000	1000000000	1000003600	\\xbdd183c384f6d23f0000000000002240000000000000f03f000000000000f03f	1	f	\N
2	37	5	1	0	\N	\N	1000000000	\N	\N	\\x3bb6037185f6d23ffcffffffffff2140000000000000f03f000000000000f83f	1	f	\N
3	20	3	1	0	node8	\N	1000000000	1000000000	1000003600	\\x222109c885f6d23f0000000000002240000000000000f83f0000000000000000	1	f	\N
3	21	3	1	0	node8	\N	1000000000	1000000000	1000003600	\\xff0067ceddc9db3f222c476721bd1d400000000000000440000000000000f03f000000000000e03f	2	t	{"id": "7", "state": "queued"}
3	22	3	0	0	\N	\N	1000000000	\N	\N	\\x000000000000f03f0000000000001440000000000000f83f000000000000f03f000000000000d03f	2	t	\N
4	25	4	1	0	node8	\N	1000000000	1000000000	1000003600	\\xd66400d784f6d23f0000000000002240000000000000f03f0000000000000000	1	f	\N
4	26	4	1	0	node8	\N	1000000000	1000000000	1000003600	\\x17d5fc7c8881d53f0000000000002240000000000000f03f0000000000000000	1	f	\N
5	31	3	0	0	\N	\N	1000000000	\N	\N	\\x1b41e6f02d9fde3ff9f6c7cdf3452140000000000000f03f0000000000000000	1	f	\N
5	29	3	1	0	node8	\N	1000000000	1000000000	1000003600	\\x6b0114074ecae93f0aa7aba5d842184000000000000008400000000000000000	1	f	\N
5	30	3	1	0	node8	\N	1000000000	1000000000	1000003600	\\x33e5c31084d0fb3ffd966d44e9821f4000000000000008400000000000000000	1	f	\N
6	25	4	1	0	node8	\N	1000000000	1000000000	1000003600	\\xff31c588378ce03f4464efc8dd881b400000000000000840000000000000f03f	1	f	\N
6	26	4	1	0	node8	\N	1000000000	1000000000	1000003600	\\xd0eab7e7e8b6d53fd2271477ca22214000000000000008400000000000000000	1	f	\N
\.


--
-- Data for Name: receipts; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.receipts (session_id, request_id, reply) FROM stdin;
3	retract once	[[16], [21]]
\.


--
-- Data for Name: results; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.results (session_id, id, sequence, generation, attempt, given_up, worker, error, created_at, leased_at, finished_at, outputs, x, info, revision, unreal, evaluations, checksum, retracted) FROM stdin;
1	1	1	\N	0	f	\N	\N	1000000000	\N	1000000000	\\x00000000000014400000000000006e40	\\x000000000000f03f00000000000014400000000000000040000000000000f83f	{"job": "\\u00e9"}	1	f	0	\N	\N
1	2	2	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xa77de42825ae1240b703287078436640854cd8a79dbec13f	\\x3f2c7b8593b7e43f4394ee8b96da1c400000000000001440000000000000f83f	\N	1	f	1	\N	\N
1	3	3	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x3313f593c4d6e23f28426a16af749e40f55ed1ccee7ac83f	\\xf1b1aca4e5d2bc3f2dfed60734ea14400000000000001040000000000000f03f	\N	1	f	2	\N	\N
1	4	4	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x64f67708915d15401b4742bd06f46140078f4943b65dc03f	\\x38f9a445b4dae53f6ca498a9c4481f400000000000001440000000000000f03f	\N	1	f	3	\N	\N
1	5	5	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xc28891e2b82219406cbd0b37648367403f5a9bc68437c93f	\\x9fa2026abccef33f409c924eca4d14400000000000001440000000000000f83f	\N	1	f	4	\N	\N
1	6	6	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xeb42ae4d44d5f23fa630b6d338148540f97fe2b41af0c03f	\\x8252b4bde2efc33f3c7131d0613a1e400000000000001840000000000000f83f	\N	1	f	5	\N	\N
1	7	7	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xda6dd4321713f53f276903f80a308340fa6bf1c2d140c13f	\\x7585f14ca9b9c63fdcc4f19af7ac1d400000000000000040000000000000f03f	\N	1	f	6	\N	\N
1	8	8	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x861bfb5b75742440a0ed5dc38496524014a171d2f638c03f	\\x5d39538248bdf43f335d1568a28f1f400000000000002040000000000000f03f	\N	1	f	7	\N	\N
1	9	9	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xdfd278cdd3451040d05b0d4baf8e6940854cd8a79dbec13f	\\x367a5b950e0ce23f4394ee8b96da1c400000000000001840000000000000f83f	\N	1	f	8	\N	\N
1	10	10	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x721278fe3f41154064b92f3d7ca366400ab60cddc787c43f	\\xce3f3b0bf045eb3fab87ed6b4af01840000000000000f03f000000000000f03f	\N	1	f	9	\N	\N
1	11	11	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xd7819d5ac1d71540a7468a6c0bff6240b8b7a0c428b4c13f	\\x66915457302be83f5933d961a1eb1c400000000000001440000000000000f83f	\N	1	f	10	\N	\N
1	12	12	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xbf0a1f00c6481c4011481780943665409a9999999999c93f	\\xcc3b7f669ea0f63f00000000000014400000000000001040000000000000f83f	\N	1	f	11	\N	\N
1	13	13	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xcd32f3c8bc3d23405ea5a8f8c7266040bef58ee1f284ca3f	\\x89820c3134e4ff3fdc0886fd814e13400000000000001040000000000000f83f	\N	1	f	12	\N	\N
1	14	14	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x00000000000014400000000000006e409a9999999999c93f	\\x000000000000f03f00000000000014400000000000001040000000000000f83f	\N	1	f	13	\N	\N
1	15	15	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x9a991affc224174004433203fb2e6a40216cee52eddac93f	\\xe081f56b0eb3f23f1d2ff38a77cd13400000000000001040000000000000f83f	\N	1	f	14	\N	\N
1	16	16	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xe22950a077032040a1daf3a23aec5d4055dfe54acf71c43f	\\xfa2e127d3d76f43f7641955e170b19400000000000001440000000000000f83f	\N	1	f	15	\N	\N
1	17	17	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x7011c88039ce1a40326ddffedd686240bc5a3822200ec53f	\\xc0758fe02aa3f13f5a3545c62a5118400000000000001440000000000000f83f	\N	1	f	16	\N	\N
1	18	18	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x4b04e53d09631c403fb98999757d5c40fa6bf1c2d140c13f	\\x7cc4401e3a9cee3fdcc4f19af7ac1d400000000000001440000000000000f83f	\N	1	f	17	\N	\N
1	19	19	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x43202a46cbfaf83fbcc5db8086137e40c4a35fc11207c03f	\\x64062447d605c93fa28c7cbbe0f11f400000000000001c40000000000000f83f	\N	1	f	18	\N	\N
1	20	20	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x3313f593c4d6e23f28426a16af749e40f55ed1ccee7ac83f	\\xf1b1aca4e5d2bc3f2dfed60734ea14400000000000001040000000000000f83f	\N	1	f	19	\N	\N
1	21	21	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x7c423b45129d1040b1a562eb0385684095587aae6e61c13f	\\x367a5b950e0ce23ff8f5a8a548751d400000000000001840000000000000f83f	\N	1	f	20	\N	\N
1	22	22	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\xb0ac9933714b1040f0291db7c6926c4032d7721787ddc33f	\\x7cc24b0d323be43f1854500d06c619400000000000001840000000000000f83f	\N	1	f	21	\N	\N
1	23	23	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x9d94802bd3451a408b5b1d7dd4f15f40bfa3c4ec8de7c13f	\\xa36c1a836966ed3f41f86d289d981c400000000000001840000000000000f83f	\N	1	f	22	\N	\N
1	24	24	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\xd8f92514cf200c40bd78b408f9bd6c40262dfc97473fc13f	\\xd08e8f111b52de3f30694dd09daf1d400000000000001c40000000000000f83f	\N	1	f	23	\N	\N
1	25	25	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\xaf1cd58e840310404a760e642656724014f9ef72950ec93f	\\xbba7f5c61714e93f7a7dc5caf56e14400000000000001440000000000000f83f	\N	1	f	24	\N	\N
1	26	26	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\xfb7091c93c0e07401567f591f339724009d793f1ecedc13f	\\xcc5bb0e8f8d5d93f1fa9b5cb738e1c400000000000001c40000000000000f83f	\N	1	f	25	\N	\N
1	27	27	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x9eca0fc4e73511406dc7472e03ab6b407413e12c2e51c43f	\\x38f9a445b4dae53f0b24d29b4f3319400000000000001440000000000000f03f	\N	1	f	26	\N	\N
1	28	28	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\xc28891e2b82219406cbd0b37648367403f5a9bc68437c93f	\\x9fa2026abccef33f409c924eca4d14400000000000001440000000000000f03f	\N	1	f	27	\N	\N
1	29	29	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x95d1d6d91b6d1c40a6f352162d5c6140bc5a3822200ec53f	\\x7e1ea68e26b4f23f5a3545c62a5118400000000000001c40000000000000f83f	\N	1	f	28	\N	\N
1	30	30	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x7bacf98875191d4035d6fb64573763405990401fbddbc73f	\\xbb719eb11eb2f53f619bc7c4c17515400000000000001040000000000000f03f	\N	1	f	29	\N	\N
1	31	31	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x6efb3f38e0592240029ad88e55785440c4a35fc11207c03f	\\xd3a83e0dfd61f23fa28c7cbbe0f11f400000000000001440000000000000f83f	\N	1	f	30	\N	\N
1	32	32	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\xc13714fc38e209406365545faa2a7640f55ed1ccee7ac83f	\\x568f835e1acde33f2dfed60734ea14400000000000001040000000000000f83f	\N	1	f	31	\N	\N
1	33	33	4	1	f	node8	\N	1000000000	1000000000	1000000000	\\x3e1f4c3c8f291240f20f1695d84d6f40	\\x8d0b3aa66b89eb3f764bc4942a1b15400000000000001440000000000000f83f	{"job": 7}	1	f	32	\N	\N
1	34	34	4	1	f	node8	mesher failed	1000000000	1000000000	1000000000	\\x	\\xfb5e171155fee83fa33f0dc553ed17400000000000001840000000000000f03f	\N	1	f	33	\N	\N
1	35	35	4	1	t	node8	Given up: its worker died or its lease expired on each of 1 attempts (max_attempts).	1000000000	1000000000	1000000000	\\x	\\xd08e8f111b52de3fd1f91841f4111d400000000000001c40000000000000f83f	\N	1	f	34	\N	\N
2	1	1	\N	0	f	\N	\N	1000000000	\N	1000000000	\\x00000000000014400000000000006e40	\\x000000000000f03f00000000000014400000000000000040000000000000f83f	{"job": "\\u00e9"}	1	f	0	\N	\N
2	2	2	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x2ca6cb12dd98f73f2abd40c7a7889a40933b2adbeab6da3f	\\x3f440e3816b3e33fcca24230652a03400000000000001840000000000000f03f	\N	1	f	1	\N	\N
2	3	3	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x9ce7365897be1a40665903aef74b674060fd7c7c7995ca3f	\\x28a216f1c737f63fc024557e814213400000000000001c40000000000000f03f	\N	1	f	2	\N	\N
2	4	4	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x43f9b17fcd86114069e4233322a47540317e8217ea2ed03f	\\x633dbf7b31baf13fff023cd23ba30f400000000000000840000000000000f83f	\N	1	f	3	\N	\N
2	5	5	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xabfe9ba2b9e30a4023b38e2630b26c40f1e1c74f1876c03f	\\xaa0156f731aadb3fcad64dd36d1a1f400000000000001040000000000000f03f	\N	1	f	4	\N	\N
2	6	6	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x7eb416c8ff6ffc3feed1d59927a783404935c58b77d8c73f	\\xf7da0b13de30d53fe900108db37815400000000000001440000000000000f83f	\N	1	f	5	\N	\N
2	7	7	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x7ca86ee72ff9e73f478fd6014b319140dc7ffa2bed95c13f	\\x7a63fbd06659ba3f19b26c83591d1d40000000000000f03f000000000000f83f	\N	1	f	6	\N	\N
2	8	8	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xe7331dfc3d9d1b40fbf98a35224e5940beef872095d0bd3f	\\xfe5e9cef7ebae93f40de5ba3352c21400000000000000840000000000000f03f	\N	1	f	7	\N	\N
2	9	9	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xd8a2d5dd3efcee3f7aa9558d61399c403b9550ef1fa8d23f	\\xbdb0eb92ae10d23fa5a61e8b73710b400000000000001440000000000000f83f	\N	1	f	8	\N	\N
2	10	10	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x614aa5842a01dd3fbfd21e4438a7b34074b712154652d83f	\\x589c1666720bc63fca154cdf2a0d05400000000000001c40000000000000f03f	\N	1	f	9	\N	\N
2	11	11	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xdf32c146a4530440ee6170ee63ba9740d3a65e932894e43f	\\x2f605394c624fa3fc043b95f4ae1f83f0000000000000040000000000000f03f	\N	1	f	10	\N	\N
2	12	12	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xb1a5df52d48cf33fa3d6aee4eafc874089dc7bc55f02c43f	\\x77e59b07f072c83f724a5d03909619400000000000002040000000000000f83f	\N	1	f	11	\N	\N
2	13	13	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x941228238a84064055c06ca0cd3f6f401422b31edd05be3f	\\x5b617fcf6120d53fe4db6bbfbb0d2140000000000000f03f000000000000f83f	\N	1	f	12	\N	\N
2	14	14	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x90e60a8d6155054021486f1aee3f6f401cc7711cc771bc3f	\\xf2ccd0998ff6d23f00000000000022400000000000000040000000000000f03f	\N	1	f	13	\N	\N
2	15	15	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xaf10a578c2840740dbac67a8d43f6f40ad393578825bbf3f	\\x3aff95d1dd0bd73f9fade331ee532040000000000000f03f000000000000f83f	\N	1	f	14	\N	\N
2	16	16	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x1038e4000c111640609503b22fcc6740dcab144dd767c63f	\\x5262df2da7e6ee3f51051161f5d916400000000000002040000000000000f83f	\N	1	f	15	\N	\N
2	17	17	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xabfe9ba2b9e30a4023b38e2630b26c40f1e1c74f1876c03f	\\xaa0156f731aadb3fcad64dd36d1a1f400000000000001440000000000000f83f	\N	1	f	16	\N	\N
2	18	18	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x990ec9e2f5731140c78b20fe06406f400459150e4d45c73f	\\xe51bcf974962e93f81ea772b7d0016400000000000000840000000000000f03f	\N	1	f	17	\N	\N
2	19	19	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x92484d125c550540c9e83321f63f6f401cc7711cc771bc3f	\\xf45cefba8af6d23f00000000000022400000000000001040000000000000f83f	\N	1	f	18	\N	\N
2	20	20	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x0e91d6965455054056bb0b1701406f4031c7711cc771bc3f	\\xc5f24c1484f6d23ff3ffffffffff21400000000000000040000000000000f83f	\N	1	f	19	\N	\N
2	21	21	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x4d3a5db4535505403b9ecb6202406f401cc7711cc771bc3f	\\x2889fd4a83f6d23f00000000000022400000000000000040000000000000f83f	\N	1	f	20	\N	\N
2	22	22	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x832671d4545505400b45cebc00406f401cc7711cc771bc3f	\\xad3e0f4b84f6d23f00000000000022400000000000000040000000000000f83f	\N	1	f	21	\N	\N
2	23	23	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x94d445095555054029b76a6f00406f401cc7711cc771bc3f	\\xbc2e057a84f6d23f00000000000022400000000000002040000000000000f03f	\N	1	f	22	\N	\N
2	24	24	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\xdd64a39e5655054056c49e1dfe3f6f401cc7711cc771bc3f	\\xa85958e285f6d23f00000000000022400000000000000840000000000000f83f	\N	1	f	23	\N	\N
2	25	25	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x1c45f481565505400247a347fe3f6f401cc7711cc771bc3f	\\xfc20d9c885f6d23f00000000000022400000000000000840000000000000f83f	\N	1	f	24	\N	\N
2	26	26	4	1	f	node7	\N	1000000000	1000000000	1000000000	\\xfe2c241f565505400c0d62d8fe3f6f4023c7711cc771bc3f	\\x3bb6037185f6d23ffcffffffffff2140000000000000f03f000000000000f03f	\N	1	f	25	\N	\N
2	27	27	4	1	f	node7	\N	1000000000	1000000000	1000000000	\\x4e4a5d55555505402958f4ffff3f6f401cc7711cc771bc3f	\\x0c42a8bd84f6d23f00000000000022400000000000001840000000000000f03f	\N	1	f	26	\N	\N
2	28	28	4	1	f	node7	\N	1000000000	1000000000	1000000000	\\x6de8fbfd56550540e62ef491fd3f6f401cc7711cc771bc3f	\\x9ace183786f6d23f00000000000022400000000000002040000000000000f03f	\N	1	f	27	\N	\N
2	29	29	4	1	f	node7	\N	1000000000	1000000000	1000000000	\\xb8b75c5555550540e12ef5ffff3f6f401cc7711cc771bc3f	\\xc0bfa7bd84f6d23f00000000000022400000000000001440000000000000f03f	\N	1	f	28	\N	\N
2	30	30	4	1	f	node7	\N	1000000000	1000000000	1000000000	\\xe9135d5555550540d5a7f4ffff3f6f401cc7711cc771bc3f	\\xb311a8bd84f6d23f00000000000022400000000000000040000000000000f83f	\N	1	f	29	\N	\N
2	31	31	4	1	f	node7	\N	1000000000	1000000000	1000000000	\\x179d61c70666d03f48890a01eb06c64000697692c6d2de3f	\\xfc2480535397bf3fc57946965c9c0040000000000000f03f000000000000f03f	\N	1	f	30	\N	\N
2	32	32	4	1	f	node7	\N	1000000000	1000000000	1000000000	\\xd5d2b22cb9f30a40c76d86c600406f40c8f09c3ad1f7c13f	\\xa2bd7eac6744de3f66bd5841bb7e1c400000000000002040000000000000f83f	\N	1	f	31	\N	\N
2	33	33	4	1	f	node7	\N	1000000000	1000000000	1000000000	\\xad8a5c5555550540dd70f5ffff3f6f401cc7711cc771bc3f	\\xb697a7bd84f6d23f00000000000022400000000000001040000000000000f83f	\N	1	f	32	\N	\N
2	34	34	5	1	f	node8	\N	1000000000	1000000000	1000000000	\\xad8a5c5555550540dd70f5ffff3f6f40	\\xb697a7bd84f6d23f00000000000022400000000000001040000000000000f03f	{"job": 7}	1	f	33	\N	\N
2	35	35	5	1	f	node8	mesher failed	1000000000	1000000000	1000000000	\\x	\\xd84c32038df6d23f00000000000022400000000000001440000000000000f03f	\N	1	f	34	\N	\N
2	36	36	5	1	t	node8	Given up: its worker died or its lease expired on each of 1 attempts (max_attempts).	1000000000	1000000000	1000000000	\\x	\\x1705bab389f6d23f00000000000022400000000000000040000000000000f83f	\N	1	f	35	\N	\N
3	1	1	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xe0b88871fb649a4008ee488fa29ff93fcf4ee00a39dbdc3f	\\xf879f36a381be73fce1175bb39be014000000000000004400000000000000000	\N	1	f	1	\N	\N
3	2	2	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xb4bc4610bfb44d4071773c256ad52640da2740e0d0f0bc3f	\\x55cee18792a6f43f9892ebb4fcb02140000000000000f83f000000000000f03f	\N	1	f	2	\N	\N
3	3	3	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xc7929e74d77960401a1f88cd9a731a40eb0c5a654298c23f	\\xcae0462ac6bdee3f4464efc8dd881b4000000000000004400000000000000000	\N	1	f	3	\N	\N
3	4	4	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x373f6250af2f8d4030617ad122e7f83f80dc30a1d502cf3f	\\x9e550c6d1e22d83fd66a0d929e821040000000000000f03f000000000000f03f	\N	1	f	4	\N	\N
3	5	5	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x882a6aa9d1f79040eba54909c59bf33f349844d85264cc3f	\\x66d98bf3c565d13fe45bfc9b8708124000000000000000400000000000000000	\N	1	f	5	\N	\N
3	6	6	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xa851ca0302858940f86f49755dafed3f560d24da3929c03f	\\xaa2a3b2adafbbd3f80b664a05eae1f400000000000000040000000000000f03f	\N	1	f	6	\N	\N
3	7	7	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x7d3f624052678d4037ddeacc8583fc3f02f2f22ed2e2d13f	\\x47378f7df6dfdf3f2db6247d2ea00c400000000000000440000000000000f03f	\N	1	f	7	\N	\N
3	8	8	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x97f3f2f56540704088c627e84a36114017a965e1a4dec73f	\\xddfa065c8eade93f7fe8471825731540000000000000f03f0000000000000000	\N	1	f	8	\N	\N
3	9	9	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xf27d94649b398040dadcba1291c8f93f6fdc62295cd9c13f	\\x1f0068d75ec3cc3fdb0ef3d75aaf1c40000000000000f83f000000000000f03f	\N	1	f	9	\N	\N
3	10	10	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x6816e85f0845b340dcc5f1719bd0db3f0832005e5dded63f	\\x966cb53cb3e0c33f30964b26866306400000000000000840000000000000f03f	\N	1	f	10	\N	\N
3	11	11	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xed86abe85e009a40d954932c1dfc034053a278b8ca2be63f	\\x7eb00ce15ab1fb3f401e45aed917f73f000000000000f03f0000000000000000	\N	1	f	11	\N	\N
3	12	12	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x076f5b593064884009f53d8bf2fef33f8ac3e07247cfc43f	\\x8493dcdaba01ca3f4d32cf219b9a184000000000000008400000000000000000	\N	1	f	12	\N	\N
3	13	13	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xbed3996ef93f6f4081112cd1595505401cc7711cc771bc3f	\\x7348eeb988f6d23f000000000000224000000000000000400000000000000000	\N	1	f	13	\N	\N
3	14	14	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xd46ae09e02406f40d99649dab8651040fe01be4df8dcc53f	\\xe48497c4f767e63f2b4a1b511b6b17400000000000000840000000000000f03f	\N	1	f	14	\N	\N
3	15	15	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xa3b987cac73f6f40c8374a20dcbc05407af127099cfbbc3f	\\x7d94c7f92bb0d33fb7a6750d66aa21400000000000000840000000000000f03f	\N	1	f	15	\N	\N
3	17	17	3	1	f	node8	\N	1000000000	1000000000	1000000000	\\x00000000008056400000000000002240336564750000f87f000000000000f8ff	\\x000000000000f03f00000000000022400000000000000440000000000000f03f	\N	1	f	17	3382755569	\N
3	18	18	3	1	f	node8	\N	1000000000	1000000000	1000000000	\\x336564750000f87f000000000000f03f	\\xff6c75c837abee3f7af3774cbc0914400000000000000840000000000000f03f	\N	1	f	18	\N	\N
3	16	16	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xd4e3f288fa3f6f4047b6f44a2ed30940375b302f7137c13f	\\xff0067ceddc9db3f222c476721bd1d400000000000000440000000000000f03f	\N	1	f	16	\N	bad mesh
4	1	1	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x71773c256ad52640da2740e0d0f0bc3fb4bc4610bfb44d40	\\x55cee18792a6f43f9892ebb4fcb02140000000000000f83f000000000000f03f	\N	1	f	1	\N	\N
4	2	2	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x1a1f88cd9a731a40eb0c5a654298c23fc7929e74d7796040	\\xcae0462ac6bdee3f4464efc8dd881b4000000000000004400000000000000000	\N	1	f	2	\N	\N
4	3	3	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x30617ad122e7f83f80dc30a1d502cf3f373f6250af2f8d40	\\x9e550c6d1e22d83fd66a0d929e821040000000000000f03f000000000000f03f	\N	1	f	3	\N	\N
4	4	4	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xeba54909c59bf33f349844d85264cc3f882a6aa9d1f79040	\\x66d98bf3c565d13fe45bfc9b8708124000000000000000400000000000000000	\N	1	f	4	\N	\N
4	5	5	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xf86f49755dafed3f560d24da3929c03fa851ca0302858940	\\xaa2a3b2adafbbd3f80b664a05eae1f400000000000000040000000000000f03f	\N	1	f	5	\N	\N
4	6	6	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x37ddeacc8583fc3f02f2f22ed2e2d13f7d3f624052678d40	\\x47378f7df6dfdf3f2db6247d2ea00c400000000000000440000000000000f03f	\N	1	f	6	\N	\N
4	7	7	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x88c627e84a36114017a965e1a4dec73f97f3f2f565407040	\\xddfa065c8eade93f7fe8471825731540000000000000f03f0000000000000000	\N	1	f	7	\N	\N
4	8	8	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xdadcba1291c8f93f6fdc62295cd9c13ff27d94649b398040	\\x1f0068d75ec3cc3fdb0ef3d75aaf1c40000000000000f83f000000000000f03f	\N	1	f	8	\N	\N
4	9	9	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xd954932c1dfc034053a278b8ca2be63fed86abe85e009a40	\\x7eb00ce15ab1fb3f401e45aed917f73f000000000000f03f0000000000000000	\N	1	f	9	\N	\N
4	10	10	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x09f53d8bf2fef33f8ac3e07247cfc43f076f5b5930648840	\\x8493dcdaba01ca3f4d32cf219b9a184000000000000008400000000000000000	\N	1	f	10	\N	\N
4	11	11	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x88eb3dce8d14e23f205c23505f0ae13f86d724cef216b640	\\x9c635b388f41d33f50ba9214c90bfe3f000000000000f83f0000000000000000	\N	1	f	11	\N	\N
4	12	12	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xbefe8437493d0c409bd3f99c1d0cd33fd4ef44f7ef9d7f40	\\xfe5f7d9614cff03f4460fdb362e10a400000000000000440000000000000f03f	\N	1	f	12	\N	\N
4	13	13	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xc4b9fc585ff50f401cc7711cc771bc3f53cc6ae442dc6440	\\x20a5e0c05468dc3f0000000000002240000000000000f03f0000000000000000	\N	1	f	13	\N	\N
4	14	14	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x68e2a0a5575505401cc7711cc771bc3f72b2619cfc3f6f40	\\x073b1dcc86f6d23f0000000000002240000000000000f03f0000000000000000	\N	1	f	14	\N	\N
4	15	15	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xd50b0a321bc92340da2740e0d0f0bc3f67575d7e26245140	\\x2d44983ddde4f13f9892ebb4fcb02140000000000000f83f000000000000f03f	\N	1	f	15	\N	\N
4	16	16	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xffeb6cee31cf0c408297ecc248e7c03f6024f291d1806b40	\\xd21faa52a46fde3f8070eda4274a1e4000000000000000400000000000000000	\N	1	f	16	\N	\N
4	17	17	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x0fecc953565505401cc7711cc771bc3f9448438bfe3f6f40	\\x46eecf9f85f6d23f0000000000002240000000000000f03f0000000000000000	\N	1	f	17	\N	\N
4	18	18	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x2787c7ee555505401cc7711cc771bc3f56bf391fff3f6f40	\\x06b1064685f6d23f0000000000002240000000000000f03f0000000000000000	\N	1	f	18	\N	\N
4	19	19	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x45de0c06fdc212404b2fe7cdd406bf3f642d424a2e616340	\\x0d92d271e630e23f2e2cc71b7e802040000000000000f03f0000000000000000	\N	1	f	19	\N	\N
4	20	20	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x9d82a425822515401cc7711cc771bc3f9daf2ecbac865f40	\\x363b92e801cce23f0000000000002240000000000000f03f0000000000000000	\N	1	f	20	\N	\N
4	21	21	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\xda1cba39bbc911401cc7711cc771bc3fe5fe53f13cbd6240	\\xa088f5bb859fdf3f0000000000002240000000000000f03f0000000000000000	\N	1	f	21	\N	\N
4	22	22	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x2b56323a5af723402c754e60bfb0bc3fd577da0bd8d65040	\\x52aea5cbb6e6f13f4cc9755a7ed82140000000000000f03f0000000000000000	\N	1	f	22	\N	\N
4	23	23	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x3afaca7373ae0e40763347b7d3b5bf3f9bbfe94331396840	\\xa7c236935567de3f8256f6e36c25204000000000000000400000000000000000	\N	1	f	23	\N	\N
4	24	24	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\xd0d8496a555505401cc7711cc771bc3f85d34de1ff3f6f40	\\x47a441d084f6d23f0000000000002240000000000000f03f0000000000000000	\N	1	f	24	\N	\N
5	1	1	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xa77de42825ae1240854cd8a79dbec13fb703287078436640	\\x3f2c7b8593b7e43f4394ee8b96da1c400000000000000440000000000000f03f	\N	1	f	1	\N	\N
5	2	2	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xda6dd4321713f53ffa6bf1c2d140c13f276903f80a308340	\\x7585f14ca9b9c63fdcc4f19af7ac1d40000000000000f03f0000000000000000	\N	1	f	2	\N	\N
5	3	3	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x861bfb5b7574244014a171d2f638c03fa0ed5dc384965240	\\x5d39538248bdf43f335d1568a28f1f4000000000000008400000000000000000	\N	1	f	3	\N	\N
5	4	4	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x5a5804fe76250140caf878b8e296d53f7306a742c0828d40	\\xb25cd45fde22e73f8c2851db20b7074000000000000004400000000000000000	\N	1	f	4	\N	\N
5	5	5	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xe07ffd0222a8ea3f6125b3ce8d1ac53f3cc3cefa198e9240	\\xa53d9e0e7594c13f0aa7aba5d8421840000000000000f83f000000000000f03f	\N	1	f	5	\N	\N
5	6	6	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x8cdb81afec9bf83fd7a593eff103c23f510e709861288140	\\x094aec9e7bb5cb3f4f7a3d878c6b1c4000000000000004400000000000000000	\N	1	f	6	\N	\N
5	7	7	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xa2b38344fd29f83fb7f30ff7b03cd03fe645ac376e7f8f40	\\x6ee046fda585d83f3699a4c663880f40000000000000f03f0000000000000000	\N	1	f	7	\N	\N
5	8	8	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x0939cbc8b04eea3fbf654dc2b937d23f1c321f25f53aa040	\\xec4decce26f4cd3f6a530b0ec51a0c40000000000000f83f000000000000f03f	\N	1	f	8	\N	\N
5	9	9	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x0dddeee473180340854cd8a79dbec13f9a9d0aa686c77540	\\xdcf4beab792dd53f4394ee8b96da1c4000000000000004400000000000000000	\N	1	f	9	\N	\N
5	10	10	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x725f56761c4d284037a4a181c636c13f018ec744269a5040	\\x2a98eefc1f25fa3fad351f4448be1d400000000000000840000000000000f03f	\N	1	f	10	\N	\N
5	11	11	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x9752ccebda661340f73a7fc3ae15c13f54250b6771a36440	\\x3f2c7b8593b7e43fed2094fde4f71d40000000000000f03f000000000000f03f	\N	1	f	11	\N	\N
5	12	12	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x2c6680c3ec1b0f40d5e352555555d53f4fdf25dc8d128040	\\x5d39538248bdf43fb0bf02000000084000000000000008400000000000000000	\N	1	f	12	\N	\N
5	13	13	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xb377d0bb4d890a40b14af3b827d1cb3f2a5318df90917840	\\x018be04a4b11e73ff0be24c8ef67124000000000000000400000000000000000	\N	1	f	13	\N	\N
5	14	14	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x4b87d96ab2582340c7ab82cde726c13fdfab765569c75440	\\x5d39538248bdf43f14719b69cdd91d400000000000000840000000000000f03f	\N	1	f	14	\N	\N
5	15	15	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xc5f5c3b6cefa1740ed6cd1fec004c03f62918a420f505f40	\\xf3a809aaee01e83f753fb5d480f61f40000000000000f03f000000000000f03f	\N	1	f	15	\N	\N
5	16	16	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x2467d9a5377b0640104ffc385341bf3fe17e3ae6d14a7040	\\xf4b654a942f5d53f4c26cc009c612040000000000000f03f0000000000000000	\N	1	f	16	\N	\N
5	17	17	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xd3a977ddb7cbeb3f10242571f96bce3f383faf50d9a69940	\\xc70ee339c66cca3f81cfe32b7ed410400000000000000040000000000000f03f	\N	1	f	17	\N	\N
5	18	18	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xa1150e824781054040b03118a73ec23f10841e125fe27340	\\x6ee046fda585d83f9cf74c5f19101c40000000000000f03f0000000000000000	\N	1	f	18	\N	\N
5	19	19	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x20c451619a8d13406125b3ce8d1ac53fc6d499d0ce4b6940	\\x6b0114074ecae93f0aa7aba5d84218400000000000000440000000000000f03f	\N	1	f	19	\N	\N
5	20	20	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xa0a3cf0cc73feb3ff9f76dfafc40e73f3d60b87e4700b440	\\x4049ce0a2ecde33f8c970bce9104f63f000000000000f03f000000000000f03f	\N	1	f	20	\N	\N
5	21	21	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x299c5393a84218402abc06f7ee07c13f0ce112a90c746040	\\xac1a649cdad2e93fc66cd08d16101e40000000000000f83f000000000000f03f	\N	1	f	21	\N	\N
5	22	22	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x130fb6de37931d409a3f635afbd8c13f99a66a3a9b495c40	\\x2b07b8b5bf7ef03fdb63a86ff6af1c400000000000000840000000000000f03f	\N	1	f	22	\N	\N
5	23	23	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\xf282d8d5925d21409f4f5fb528cec03fd6da7c8470ae5640	\\x3bdc22c7533df23fb21321b170771e400000000000000040000000000000f03f	\N	1	f	23	\N	\N
5	24	24	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\xd080a004859521403c77aa2b5bd5c13fd364592e16c55740	\\x0dd919025899f33f0b4f8189cbb51c40000000000000f03f0000000000000000	\N	1	f	24	\N	\N
5	25	25	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x8332852ebd5010406b76222af46cc13fb6dabd4548086940	\\x1ca3a3f8e2c4e13f02f8c584ce611d40000000000000f03f000000000000f03f	\N	1	f	25	\N	\N
5	26	26	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\xc333f9f215fd1f40ed6cd1fec004c03f842c00f619795740	\\xf2e278894b03f03f753fb5d480f61f40000000000000f03f000000000000f03f	\N	1	f	26	\N	\N
5	27	27	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\xb0bc9be795f018401cc7711cc771bc3ff17f4bff25bb5a40	\\x478b51ea2f2be63f000000000000224000000000000008400000000000000000	\N	1	f	27	\N	\N
5	28	28	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\xd5ffb2e729302740c7ab82cde726c13f06892ed81f565140	\\x4bf3e7da8edbf83f14719b69cdd91d400000000000000440000000000000f03f	\N	1	f	28	\N	\N
6	1	1	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x71773c256ad52640b4bc4610bfb44d40da2740e0d0f0bc3f	\\x55cee18792a6f43f9892ebb4fcb02140000000000000f83f000000000000f03f	\N	1	f	1	\N	\N
6	2	2	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x1a1f88cd9a731a40c7929e74d7796040eb0c5a654298c23f	\\xcae0462ac6bdee3f4464efc8dd881b4000000000000004400000000000000000	\N	1	f	2	\N	\N
6	3	3	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x30617ad122e7f83f373f6250af2f8d4080dc30a1d502cf3f	\\x9e550c6d1e22d83fd66a0d929e821040000000000000f03f000000000000f03f	\N	1	f	3	\N	\N
6	4	4	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xeba54909c59bf33f882a6aa9d1f79040349844d85264cc3f	\\x66d98bf3c565d13fe45bfc9b8708124000000000000000400000000000000000	\N	1	f	4	\N	\N
6	5	5	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xf86f49755dafed3fa851ca0302858940560d24da3929c03f	\\xaa2a3b2adafbbd3f80b664a05eae1f400000000000000040000000000000f03f	\N	1	f	5	\N	\N
6	6	6	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x37ddeacc8583fc3f7d3f624052678d4002f2f22ed2e2d13f	\\x47378f7df6dfdf3f2db6247d2ea00c400000000000000440000000000000f03f	\N	1	f	6	\N	\N
6	7	7	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\x88c627e84a36114097f3f2f56540704017a965e1a4dec73f	\\xddfa065c8eade93f7fe8471825731540000000000000f03f0000000000000000	\N	1	f	7	\N	\N
6	8	8	1	1	f	node7	\N	1000000000	1000000000	1000000000	\\xdadcba1291c8f93ff27d94649b3980406fdc62295cd9c13f	\\x1f0068d75ec3cc3fdb0ef3d75aaf1c40000000000000f83f000000000000f03f	\N	1	f	8	\N	\N
6	9	9	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x71773c256ad52640b4bc4610bfb44d40da2740e0d0f0bc3f	\\x55cee18792a6f43f9892ebb4fcb02140000000000000f83f000000000000f03f	\N	1	f	9	\N	\N
6	10	10	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xd954932c1dfc0340ed86abe85e009a4053a278b8ca2be63f	\\x7eb00ce15ab1fb3f401e45aed917f73f000000000000f03f0000000000000000	\N	1	f	10	\N	\N
6	11	11	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x09f53d8bf2fef33f076f5b59306488408ac3e07247cfc43f	\\x8493dcdaba01ca3f4d32cf219b9a184000000000000008400000000000000000	\N	1	f	11	\N	\N
6	12	12	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x88eb3dce8d14e23f86d724cef216b640205c23505f0ae13f	\\x9c635b388f41d33f50ba9214c90bfe3f000000000000f83f0000000000000000	\N	1	f	12	\N	\N
6	13	13	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\xbefe8437493d0c40d4ef44f7ef9d7f409bd3f99c1d0cd33f	\\xfe5f7d9614cff03f4460fdb362e10a400000000000000440000000000000f03f	\N	1	f	13	\N	\N
6	14	14	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x5136529c6e5c1040771e60fc26a36a40eb0c5a654298c23f	\\x515e956fae03e33f4464efc8dd881b400000000000000440000000000000f03f	\N	1	f	14	\N	\N
6	15	15	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x5928fb92369907406eaab78f3e297140844013c56b47c13f	\\x5be19ed1207cd93ff208591da1a11d400000000000000440000000000000f03f	\N	1	f	15	\N	\N
6	16	16	2	1	f	node7	\N	1000000000	1000000000	1000000000	\\x86518278fc540540235a972d82406f401cc7711cc771bc3f	\\xb0d673c035f6d23f00000000000022400000000000000840000000000000f03f	\N	1	f	16	\N	\N
6	17	17	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\xbbc574315a390b40d1966e2bfd3f6f40f917287c3a26c23f	\\x3a7a003191e1de3fc3eae64add351c400000000000000840000000000000f03f	\N	1	f	17	\N	\N
6	18	18	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x0dc3c0db5c3d0140037e9ff878097a40f6b9dea6db26c33f	\\x7c7032adbca2d43fa2007ff9d9bb1a4000000000000008400000000000000000	\N	1	f	18	\N	\N
6	19	19	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x0a7fb8ee5e5505409d1156f0f13f6f401cc7711cc771bc3f	\\x7b54f9458df6d23f000000000000224000000000000008400000000000000000	\N	1	f	19	\N	\N
6	20	20	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x09ae66ef2a7a0c40a3bb2b3aa39b6e40eb0c5a654298c23f	\\xff31c588378ce03f4464efc8dd881b400000000000000840000000000000f03f	\N	1	f	20	\N	\N
6	21	21	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x18ac57c614a207405b22ac4d00406f407a551cacc682bf3f	\\xbe5a874e9945d73f5f48c67b953f20400000000000000840000000000000f03f	\N	1	f	21	\N	\N
6	22	22	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x72618e5af29d0f402bc6993427f36840081fa43e1bd4c03f	\\x19ca077e8aa0e03f928ad546ac6c1e4000000000000004400000000000000000	\N	1	f	22	\N	\N
6	23	23	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\x595a38a65c5505407e208748f53f6f401cc7711cc771bc3f	\\xfafa6a3e8bf6d23f00000000000022400000000000000840000000000000f03f	\N	1	f	23	\N	\N
6	24	24	3	1	f	node7	\N	1000000000	1000000000	1000000000	\\xafca2ed1f7f5054039cf1f4ef43f6f401c2daa21ea47bd3f	\\x602229014318d43f84df4fd65c7c21400000000000000840000000000000f03f	\N	1	f	24	\N	\N
\.


--
-- Data for Name: revisions; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.revisions (session_id, number, created_at, results, changes, definition) FROM stdin;
1	1	1000000000	0	[]	{"name": "paper", "variables": [{"name": "width", "low": 0.1, "high": 2.0, "log": true, "integer": false}, {"name": "depth", "low": 1.0, "high": 9.0, "log": false, "integer": false}, {"name": "ribs", "low": 1.0, "high": 8.0, "log": false, "integer": true}, {"name": "plate", "log": false, "integer": false, "values": [1.0, 1.5]}], "objective": {"name": "mass", "goal": "minimize"}, "constraints": [{"name": "stress", "max": 250.0}], "budget": 90, "seed": 1, "algorithm": {"preset": "paper", "population": 8, "top_fraction": 0.25, "learning_period": 25, "stagnation_generations": 35, "stagnation_proportion": 0.5, "epsilon_exponent_cap": 33.0, "memory_size": 5, "pbest_fraction": 0.1, "crossover": "binomial"}, "schedule": "generational", "lease_seconds": 3600.0, "max_attempts": 1, "starting_points": []}
2	1	1000000000	0	[]	{"name": "assisted", "variables": [{"name": "width", "low": 0.1, "high": 2.0, "log": true, "integer": false}, {"name": "depth", "low": 1.0, "high": 9.0, "log": false, "integer": false}, {"name": "ribs", "low": 1.0, "high": 8.0, "log": false, "integer": true}, {"name": "plate", "log": false, "integer": false, "values": [1.0, 1.5]}], "objective": {"name": "mass", "goal": "minimize"}, "constraints": [{"name": "stress", "max": 250.0}], "budget": 90, "seed": 1, "algorithm": {"preset": "assisted", "population": 12, "top_fraction": 0.25, "learning_period": 25, "stagnation_generations": 35, "stagnation_proportion": 0.5, "epsilon_exponent_cap": 33.0, "memory_size": 5, "pbest_fraction": 0.1, "crossover": "binomial", "batch": 8, "candidates": 30, "model_share": 0.75, "model_horizon": 5000}, "schedule": "asynchronous", "lease_seconds": 3600.0, "max_attempts": 1, "starting_points": []}
3	1	1000000000	0	[]	{"name": "revised", "variables": [{"name": "width", "low": 0.1, "high": 2.0, "log": true, "integer": false}, {"name": "depth", "low": 1.0, "high": 9.0, "log": false, "integer": false}, {"name": "wall", "low": 1.0, "high": 3.0, "log": false, "integer": false, "step": 0.5}, {"name": "metal", "log": false, "integer": false, "choices": {"steel": {"density": 7.85}, "NA": {"density": 2.7}}}], "objective": {"name": "weight", "goal": "minimize", "formula": "mass * metal.density"}, "constraints": [{"name": "stress", "max": 250.0}], "budget": 70, "seed": 1, "algorithm": {"preset": "assisted", "population": 12, "top_fraction": 0.25, "learning_period": 25, "stagnation_generations": 35, "stagnation_proportion": 0.5, "epsilon_exponent_cap": 33.0, "memory_size": 5, "pbest_fraction": 0.1, "crossover": "binomial", "batch": 8, "candidates": 30, "model_share": 0.75, "model_horizon": 5000}, "schedule": "asynchronous", "lease_seconds": 3600.0, "max_attempts": 3, "starting_points": [], "stop": {"target": 0.1, "stall": 500, "gain": 0.0001, "deadline": "2100-01-01T00:00:00Z"}}
3	2	1000000000	18	["The variable depth: high changes from 9 to 8.", "The variable fillet is added (low 0, high 1, was 0.5).", "renamed is set to (tension stress)."]	{"name": "revised", "variables": [{"name": "width", "low": 0.1, "high": 2.0, "log": true, "integer": false}, {"name": "depth", "low": 1.0, "high": 8.0, "log": false, "integer": false}, {"name": "wall", "low": 1.0, "high": 3.0, "log": false, "integer": false, "step": 0.5}, {"name": "metal", "log": false, "integer": false, "choices": {"steel": {"density": 7.85}, "NA": {"density": 2.7}}}, {"name": "fillet", "low": 0.0, "high": 1.0, "log": false, "integer": false, "was": 0.5}], "objective": {"name": "weight", "goal": "minimize", "formula": "mass * metal.density"}, "constraints": [{"name": "stress", "max": 250.0}], "budget": 70, "seed": 1, "algorithm": {"preset": "assisted", "population": 12, "top_fraction": 0.25, "learning_period": 25, "stagnation_generations": 35, "stagnation_proportion": 0.5, "epsilon_exponent_cap": 33.0, "memory_size": 5, "pbest_fraction": 0.1, "crossover": "binomial", "batch": 8, "candidates": 30, "model_share": 0.75, "model_horizon": 5000}, "schedule": "asynchronous", "lease_seconds": 3600.0, "max_attempts": 3, "starting_points": [], "stop": {"target": 0.1, "stall": 500, "gain": 0.0001, "deadline": "2100-01-01T00:00:00Z"}, "renamed": {"tension": "stress"}}
4	1	1000000000	0	[]	{"name": "front", "variables": [{"name": "width", "low": 0.1, "high": 2.0, "log": true, "integer": false}, {"name": "depth", "low": 1.0, "high": 9.0, "log": false, "integer": false}, {"name": "wall", "low": 1.0, "high": 3.0, "log": false, "integer": false, "step": 0.5}, {"name": "metal", "log": false, "integer": false, "choices": {"steel": {"density": 7.85}, "NA": {"density": 2.7}}}], "objective": {"name": "mass", "goal": "minimize"}, "objectives": [{"name": "mass", "goal": "minimize"}, {"name": "sag", "goal": "minimize", "worst": 0.9}], "constraints": [{"name": "wall <= depth", "max": 0.0, "formula": "(wall) - (depth)"}, {"name": "stress <= 250", "max": 250.0, "formula": "stress"}], "budget": 60, "seed": 1, "algorithm": {"preset": "assisted", "population": 12, "top_fraction": 0.25, "learning_period": 25, "stagnation_generations": 35, "stagnation_proportion": 0.5, "epsilon_exponent_cap": 33.0, "memory_size": 5, "pbest_fraction": 0.1, "crossover": "binomial", "batch": 8, "candidates": 30, "model_share": 0.75, "model_horizon": 5000}, "schedule": "asynchronous", "lease_seconds": 3600.0, "max_attempts": 3, "starting_points": []}
5	1	1000000000	0	[]	{"name": "paper-front", "variables": [{"name": "width", "low": 0.1, "high": 2.0, "log": true, "integer": false}, {"name": "depth", "low": 1.0, "high": 9.0, "log": false, "integer": false}, {"name": "wall", "low": 1.0, "high": 3.0, "log": false, "integer": false, "step": 0.5}, {"name": "metal", "log": false, "integer": false, "choices": {"steel": {"density": 7.85}, "NA": {"density": 2.7}}}], "objective": {"name": "mass", "goal": "minimize"}, "objectives": [{"name": "mass", "goal": "minimize"}, {"name": "sag", "goal": "minimize"}], "constraints": [{"name": "wall <= depth", "max": 0.0, "formula": "(wall) - (depth)"}, {"name": "stress <= 250", "max": 250.0, "formula": "stress"}], "budget": 60, "seed": 1, "algorithm": {"preset": "paper", "population": 8, "top_fraction": 0.25, "learning_period": 25, "stagnation_generations": 35, "stagnation_proportion": 0.5, "epsilon_exponent_cap": 33.0, "memory_size": 5, "pbest_fraction": 0.1, "crossover": "binomial"}, "schedule": "asynchronous", "lease_seconds": 3600.0, "max_attempts": 3, "starting_points": []}
6	1	1000000000	0	[]	{"name": "noisy", "variables": [{"name": "width", "low": 0.1, "high": 2.0, "log": true, "integer": false}, {"name": "depth", "low": 1.0, "high": 9.0, "log": false, "integer": false}, {"name": "wall", "low": 1.0, "high": 3.0, "log": false, "integer": false, "step": 0.5}, {"name": "metal", "log": false, "integer": false, "choices": {"steel": {"density": 7.85}, "NA": {"density": 2.7}}}], "objective": {"name": "mass", "goal": "minimize"}, "constraints": [{"name": "wall <= depth", "max": 0.0, "formula": "(wall) - (depth)"}, {"name": "stress <= 250", "max": 250.0, "formula": "stress"}], "budget": 60, "seed": 1, "algorithm": {"preset": "assisted", "population": 12, "top_fraction": 0.25, "learning_period": 25, "stagnation_generations": 35, "stagnation_proportion": 0.5, "epsilon_exponent_cap": 33.0, "memory_size": 5, "pbest_fraction": 0.1, "crossover": "binomial", "batch": 8, "candidates": 30, "model_share": 0.75, "model_horizon": 5000}, "schedule": "asynchronous", "lease_seconds": 3600.0, "max_attempts": 3, "starting_points": [], "noisy": true}
\.


--
-- Data for Name: searches; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.searches (session_id, state) FROM stdin;
1	\\x7b2276657273696f6e223a20322c20227374617465223a207b22736561726368223a207b22696e6e6572223a207b22726e67223a207b226269745f67656e657261746f72223a20225043473634222c20227374617465223a207b227374617465223a203136383839323530323736343739373931323035333132363330373638343037303337373236302c2022696e63223a203139343239303238393437393336343731323138303038333539363234333539333336383434337d2c20226861735f75696e743332223a20302c202275696e7465676572223a203931393832333435317d2c2022706f70756c6174696f6e223a207b226d656d62657273223a207b2267656e6573223a205b223c6638222c205b382c20345d5d2c20226f626a656374697665223a205b223c6638222c205b385d5d2c202276696f6c6174696f6e223a205b223c6638222c205b385d5d7d2c20227265706c61636564223a205b223c6638222c205b382c20345d5d2c20226d656d6f7279223a207b227363616c65223a205b223c6638222c205b332c20355d5d2c202263726f73736f7665725f72617465223a205b223c6638222c205b332c20355d5d2c20226e6578745f63656c6c223a205b223c6938222c205b335d5d7d2c20226f646473223a207b2277696e73223a205b223c6938222c205b32352c20335d5d2c20227472696573223a205b223c6938222c205b32352c20335d5d2c202267656e65726174696f6e73223a20327d2c2022657073696c6f6e223a207b22696e697469616c223a20313639392e313730393833393434323133372c20226578706f6e656e74223a2031392e3338363738353536353134313130332c20226c6576656c223a20302e343733303235373938373239323738367d2c2022737461676e6174696f6e223a207b2269646c65223a205b223c6938222c205b385d5d2c202261726368697665223a207b2267656e6573223a205b223c6638222c205b382c20345d5d2c20226f626a656374697665223a205b223c6638222c205b385d5d2c202276696f6c6174696f6e223a205b223c6638222c205b385d5d7d7d7d2c20227472696564223a207b2266696e6765727072696e7473223a205b223c6938222c205b305d5d7d2c2022726573756c7473223a2033322c202273616d706c6564223a20747275652c202265766f6c76696e67223a20747275652c2022726563616c6c6564223a2066616c73657d2c2022726e67223a207b226269745f67656e657261746f72223a20225043473634222c20227374617465223a207b227374617465223a203136383839323530323736343739373931323035333132363330373638343037303337373236302c2022696e63223a203139343239303238393437393336343731323138303038333539363234333539333336383434337d2c20226861735f75696e743332223a20302c202275696e7465676572223a203931393832333435317d2c20226d656d6f7279223a207b2266696e6765727072696e7473223a205b223c6938222c205b305d5d2c20226f757470757473223a205b223c6638222c205b302c20325d5d2c2022616e737765726564223a205b227c6231222c205b305d5d7d2c202272657065617473223a207b2267656e6573223a205b223c6638222c205b302c20345d5d2c2022736c6f74223a205b223c6938222c205b305d5d2c20227374726174656779223a205b223c6938222c205b305d5d2c20227363616c65223a205b223c6638222c205b305d5d2c202263726f73736f7665725f72617465223a205b223c6638222c205b305d5d2c2022746f70223a205b227c6231222c205b305d5d2c20226f726967696e223a205b223c6938222c205b305d5d2c202264657363656e74223a205b223c6938222c205b305d5d7d2c2022616374697665223a2066616c73657d2c2022747269616c73223a207b2267656e6573223a205b223c6638222c205b31322c20345d5d2c2022736c6f74223a205b223c6938222c205b31325d5d2c20227374726174656779223a205b223c6938222c205b31325d5d2c20227363616c65223a205b223c6638222c205b31325d5d2c202263726f73736f7665725f72617465223a205b223c6638222c205b31325d5d2c2022746f70223a205b227c6231222c205b31325d5d2c20226f726967696e223a205b223c6938222c205b31325d5d2c202264657363656e74223a205b223c6938222c205b31325d5d7d2c2022726573756c7473223a207b22696473223a205b223c6938222c205b31325d5d2c202278223a205b223c6638222c205b31322c20345d5d2c20226f757470757473223a205b223c6638222c205b31322c20325d5d7d2c2022746f6c64223a205b227c6231222c205b31325d5d2c202262657374223a207b22696473223a205b223c6938222c205b305d5d2c202278223a205b223c6638222c205b302c20345d5d2c20226f757470757473223a205b223c6638222c205b302c20325d5d7d2c2022627564676574223a2039302c2022737061726564223a205b223c6938222c205b305d5d2c2022717565756564223a20302c20226e6578745f6964223a2034352c20227374617274735f75736564223a20302c202270726f706f736564223a2034332c20226576616c756174696f6e73223a2033312c202267656e65726174696f6e223a20342c202262617272656e223a2066616c73652c20226761696e65645f6174223a20302c20226761696e65645f6f626a656374697665223a206e756c6c2c20226761696e65645f76696f6c6174696f6e223a206e756c6c2c202273746f70706564223a206e756c6c7d7d0a3e105df9f953e2bf4394ee8b96da1c408b474dfb24c01840b1ba58b7805af53f7ef5788b39b8debf2dfed60734ea144034e85b2ae1b21040d18bf2c24e00eb3f7c47dbd0d567d8bf0b24d29b4f33194000e026715ff91440c07f6f7ef8ad943f309b69cf2653cb3f409c924eca4d144014d7b2a6cdca1440a485ffe98d23cfbff0b5852104c5c13fa28c7cbbe0f11f40995e36b13cd21340c64dd8ece52ff13f100873cdacbba6bfdcc4f19af7ac1d402c617eb1e54f1240f9570f3c149ce23ff26d4a8d43f1b83f5a3545c62a511840ab98438deede12409c0ba79b9a40f63fa8d464bed8e7e7bf30694dd09daf1d401711d68dad201a40000000000000f03fdfd278cdd3451040c13714fc38e209409eca0fc4e7351140c28891e2b82219406efb3f38e05922404b04e53d09631c407011c88039ce1a40d8f92514cf200c4000000000000000008c95517da92a5a400000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000007ff8245328a8fbbfdcc4f19af7ac1d406ee956b5a63e00401ca0c20faf8fd5bf000000000000000000000000000014400000000000000040000000000000f03f78e7d51cc87801c02dfed60734ea144034e85b2ae1b21040d18bf2c24e00eb3f00000000000000000000000000001440d42f16ce65eb0d40000000000000f03fb8ae0c35c39ad03f335d1568a28f1f4061e15a86970c1e40d8bfa7a58967dc3f309b69cf2653cb3f409c924eca4d1440cd8e55a533591240df635fced218f03f726adcee4ec0fdbf3c7131d0613a1e40603562807cdd1740c64dd8ece52ff13f7c47dbd0d567d8bf6ca498a9c4481f4000e026715ff91440c07f6f7ef8ad943f8bbd5c969a2ce13f11b8fdb5cb8de03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03fb40b834a3398d13f9acd3097e0bbd43f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f020000000000000000000000000000000000000000000000010000000000000001000000000000000300000000000000030000000000000001000000000000000100000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000050000000000000003000000000000000400000000000000070000000000000002000000000000000300000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000010000000000000000000000000000000000000000000000020000000000000000000000000000000100000000000000010000000000000000000000000000009e4a92523358ddbf1854500d06c619404c07493548a51840585dac5b40adf63f3e105df9f953e2bff8f5a8a548751d408b474dfb24c01840b1ba58b7805af53fca4cde865c75c4bfab87ed6b4af0184090d0232bcdd2ed3f4029b49f2d33b43f2faf59a29df6d1bf5933d961a1eb1c407a9c4b19b99d1540f4ef8535c9fbf63f622c192db0f4c33f1d2ff38a77cd134017894c7a2e87114003ac1a13e39df13f203790cb7eb1b5bf41f86d289d981c40949cb804d69a1640b63e0517838ced3fef39fafe422ed63f0000000000001440e7f53e3e70191040000000000000f03f000408852dfcc33f5a3545c62a5118402f074405b27a1a40f6d20b1d7a06f03fb0ac9933714b10407c423b45129d1040721278fe3f411540d7819d5ac1d715409a991affc22417409d94802bd3451a40bf0a1f00c6481c4095d1d6d91b6d1c40000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000002e42650f2b3ac3bf764bc4942a1b154025a94f64716b1340000000000000f03f12568e9ba6a1cfbfa33f0dc553ed1740c3a8a65432ce1640b01904f52c04c93fa8d464bed8e7e7bfd1f91841f4111d401711d68dad201a40000000000000f03f3e105df9f953e2bf4394ee8b96da1c408b474dfb24c018404ec60c973840f13fd89caa3ee16e9c3fdf2acb6a3e881640acdca422bdcf1340687449de02def13f3e105df9f953e2bf703fda9e68d213408b474dfb24c01840b1ba58b7805af53f3fcadd179528ddbf0b24d29b4f331940d93822b075701640fa41bb6a06f7e03f603c4da86b8fd13fc4601706a4d21e40d5a6bb94a84d1440c19e8daabcaed93ff26d4a8d43f1b83fad9a226395281e4056cca146776f1a409c0ba79b9a40f63f100873cdacbba6bf6e95ec48881213402c617eb1e54f1240f9570f3c149ce23ff0b5852104c5c13fa28c7cbbe0f11f40995e36b13cd2134029fbda57a458ed3fecb85d2b4180cb3ff5c2d95f4717164034e85b2ae1b21040d18bf2c24e00eb3f07000000000000000700000000000000070000000000000000000000000000000000000000000000000000000000000002000000000000000300000000000000060000000000000005000000000000000400000000000000010000000000000000000000000000000100000000000000020000000000000000000000000000000100000000000000020000000000000002000000000000000100000000000000000000000000000000000000000000000200000000000000020000000000000038d192094178de3f02b012ff3b9ecb3f1734dabf3ffbe73f1c7258929a90d93f92022c00e6efc93f62df369c4bb9eb3fdabb3906a5d4d83f407590047a4fd83f000000000000f03f494749ed1792d13f6510fbfcdde3dd3fd6f748e80051da3ff901ff1f5338e33f73a4ce892816dc3fefe8a9580eebe03fb24d0663896fd73f04187d5170bbe43fadf8db86e2c3dc3fb0a143e2ee93e53f73f1d2775090e03f8d6fd02f30c2de3fb2505f13196ed03fd13c42a44ae0e13fdf67ee761628e03f010101010101000000000000ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff2100000000000000220000000000000023000000000000002400000000000000250000000000000026000000000000002700000000000000280000000000000029000000000000002a000000000000002b000000000000002c000000000000008d0b3aa66b89eb3f764bc4942a1b15400000000000001440000000000000f83ffb5e171155fee83fa33f0dc553ed17400000000000001840000000000000f03fd08e8f111b52de3fd1f91841f4111d400000000000001c40000000000000f83f367a5b950e0ce23f4394ee8b96da1c400000000000001840000000000000f83f661016825373f03fdf2acb6a3e8816400000000000001440000000000000f83f367a5b950e0ce23f703fda9e68d213400000000000001840000000000000f83f4036b325454ae43f0b24d29b4f3319400000000000001840000000000000f83f7e40d408290df53fc4601706a4d21e400000000000001440000000000000f03fc0758fe02aa3f13fad9a226395281e400000000000001c40000000000000f83f7cc4401e3a9cee3f6e95ec48881213400000000000001440000000000000f83fd3a83e0dfd61f23fa28c7cbbe0f11f400000000000001440000000000000f83fda126a67b8d5f33ff5c2d95f471716400000000000001040000000000000f83f000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
2	\\x7b2276657273696f6e223a20322c20227374617465223a207b22736561726368223a207b226b6e6f776c65646765223a207b22726e67223a207b226269745f67656e657261746f72223a20225043473634222c20227374617465223a207b227374617465223a203332393433353938363330303735353939373537303535323039393438313331343132373136372c2022696e63223a203139343239303238393437393336343731323138303038333539363234333539333336383434337d2c20226861735f75696e743332223a20302c202275696e7465676572223a20333337313739363530367d2c2022706f70756c6174696f6e223a207b226d656d62657273223a207b2267656e6573223a205b223c6638222c205b31322c20345d5d2c20226f626a656374697665223a205b223c6638222c205b31325d5d2c202276696f6c6174696f6e223a205b223c6638222c205b31325d5d7d2c20227265706c61636564223a205b223c6638222c205b302c20345d5d2c20226d656d6f7279223a207b227363616c65223a205b223c6638222c205b332c20355d5d2c202263726f73736f7665725f72617465223a205b223c6638222c205b332c20355d5d2c20226e6578745f63656c6c223a205b223c6938222c205b335d5d7d2c20226f646473223a207b2277696e73223a205b223c6938222c205b32352c20335d5d2c20227472696573223a205b223c6938222c205b32352c20335d5d2c202267656e65726174696f6e73223a20307d2c2022657073696c6f6e223a207b22696e697469616c223a20302e302c20226578706f6e656e74223a20312e302c20226c6576656c223a20302e307d2c2022737461676e6174696f6e223a207b2269646c65223a205b223c6938222c205b31325d5d2c202261726368697665223a207b2267656e6573223a205b223c6638222c205b302c20345d5d2c20226f626a656374697665223a205b223c6638222c205b305d5d2c202276696f6c6174696f6e223a205b223c6638222c205b305d5d7d7d7d2c2022686973746f7279223a207b22726573756c7473223a207b22756e6974223a205b223c6638222c205b33332c20345d5d2c20226f757470757473223a205b223c6638222c205b33332c20325d5d2c2022616e7377657273223a205b223c6638222c205b33332c20325d5d2c2022616c697665223a205b227c6231222c205b33335d5d2c2022696e73696465223a205b227c6231222c205b33335d5d2c202273706163696e67223a205b223c6638222c205b33335d5d7d2c202266696e6765727072696e7473223a205b223c6938222c205b33385d5d2c20227363616c65223a205b223c6638222c205b315d5d2c20226c6573736f6e73223a207b22766f746573223a205b223c6638222c205b335d5d2c202272656c6576616e6365223a205b223c6638222c205b322c20345d5d7d7d2c202264657363656e7473223a207b2273657269616c223a205b223c6938222c205b355d5d2c202263656e747265223a205b223c6638222c205b352c20345d5d2c2022616e7377657273223a205b223c6638222c205b352c20325d5d2c2022726164697573223a205b223c6638222c205b355d5d2c2022707269636573223a205b223c6638222c205b352c20315d5d2c20227374616c6c73223a205b223c6938222c205b355d5d7d2c2022706c616e223a207b2267656e6573223a205b223c6638222c205b31342c20345d5d2c2022736c6f74223a205b223c6938222c205b31345d5d2c20227374726174656779223a205b223c6938222c205b31345d5d2c20227363616c65223a205b223c6638222c205b31345d5d2c202263726f73736f7665725f72617465223a205b223c6638222c205b31345d5d2c2022746f70223a205b227c6231222c205b31345d5d2c20226f726967696e223a205b223c6938222c205b31345d5d2c202264657363656e74223a205b223c6938222c205b31345d5d7d2c2022726573756d6564223a2066616c73657d2c202273616d706c65223a205b223c6638222c205b302c20345d5d2c202273616d706c6564223a20747275652c2022736574746c6564223a20747275652c2022636f726e65726564223a2066616c73652c2022726563616c6c6564223a2066616c73657d2c2022747269616c73223a207b2267656e6573223a205b223c6638222c205b352c20345d5d2c2022736c6f74223a205b223c6938222c205b355d5d2c20227374726174656779223a205b223c6938222c205b355d5d2c20227363616c65223a205b223c6638222c205b355d5d2c202263726f73736f7665725f72617465223a205b223c6638222c205b355d5d2c2022746f70223a205b227c6231222c205b355d5d2c20226f726967696e223a205b223c6938222c205b355d5d2c202264657363656e74223a205b223c6938222c205b355d5d7d2c2022726573756c7473223a207b22696473223a205b223c6938222c205b355d5d2c202278223a205b223c6638222c205b352c20345d5d2c20226f757470757473223a205b223c6638222c205b352c20325d5d7d2c2022746f6c64223a205b227c6231222c205b355d5d2c202262657374223a207b22696473223a205b223c6938222c205b305d5d2c202278223a205b223c6638222c205b302c20345d5d2c20226f757470757473223a205b223c6638222c205b302c20325d5d7d2c2022627564676574223a2039302c2022737061726564223a205b223c6938222c205b305d5d2c2022717565756564223a20302c20226e6578745f6964223a2033392c20227374617274735f75736564223a20302c202270726f706f736564223a2033372c20226576616c756174696f6e73223a2033322c202267656e65726174696f6e223a20352c202262617272656e223a2066616c73652c20226761696e65645f6174223a20302c20226761696e65645f6f626a656374697665223a206e756c6c2c20226761696e65645f76696f6c6174696f6e223a206e756c6c2c202273746f70706564223a206e756c6c7d7d0a0325cac75176f3bf0000000000002240000000000000004000000000000000004393345a5a76f3bffcffffffffff2140000000000000f03f000000000000000049d012b35976f3bf000000000000224000000000000020400000000000000000deea4c20ced6eabfcad64dd36d1a1f4000000000000010400000000000000000deea4c20ced6eabfcad64dd36d1a1f400000000000001440000000000000f03f000000000000000000000000000014400000000000000040000000000000f03f40219840abe4a1bf51051161f5d916400000000000002040000000000000f03f10d4e9080503d53fc024557e814213400000000000001c400000000000000000b0cbc56ce6ebcbbf40de5ba3352c214000000000000008400000000000000000e0bce82da03eba3fff023cd23ba30f400000000000000840000000000000f03f374a8af15a76f3bf00000000000022400000000000001040000000000000f03f4ae389f15a76f3bf00000000000022400000000000000040000000000000f03f90e60a8d61550540fe2c241f565505406de8fbfd56550540abfe9ba2b9e30a40abfe9ba2b9e30a4000000000000014401038e4000c1116409ce7365897be1a40e7331dfc3d9d1b4043f9b17fcd861140ad8a5c5555550540e9135d5555550540000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000f03f00000000000000000000000000000000000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000f219afb78c98e83f000000000000e03f000000000000c83f000000000000e83fb66c4157e869e33f98458560ca54c63f000000000000e63f000000000000d03fd94d7d82541aec3f8049aafc0285de3f000000000000ea3f000000000000d03fe2712527e4b0e93fff023cd23ba3d73f000000000000d43f000000000000e83f4af01d810946df3fcad64dd36d1aeb3f000000000000dc3f000000000000d03fbc42c3120694d93fe900108db378e13f000000000000e23f000000000000e83f80445acb79b8833f19b26c83591de93f000000000000b03f000000000000e83ff9d455f20a44e63f80bcb7466b58ee3f000000000000d43f000000000000d03fdfabfafe3a2bd63fa5a61e8b7371d33f000000000000e23f000000000000e83fd0ba2bb9523ac73f942b98be551aca3f000000000000ea3f000000000000d03f6ce2990744d7ed3f808772bf94c2b13f000000000000c83f000000000000d03f3ac8983599a6cb3f724a5d039096e53f000000000000ee3f000000000000e83fcc5114e96083d93fc8b7d77e771bee3f000000000000b03f000000000000e83f5ed81a018b34d73f000000000000f03f000000000000c83f000000000000d03fb71a41a2145fdb3f3e5bc763dca7ec3f000000000000b03f000000000000e83f56bd02aefb38e83f51051161f5d9e23f000000000000ee3f000000000000e83f4af01d810946df3fcad64dd36d1aeb3f000000000000e23f000000000000e83f7290595d2c1fe63f81ea772b7d00e23f000000000000d43f000000000000d03fc61660848534d73f000000000000f03f000000000000dc3f000000000000e83fe3db2f067e34d73fe6ffffffffffef3f000000000000c83f000000000000e83f3ce063237d34d73f000000000000f03f000000000000c83f000000000000e83f97eae0437e34d73f000000000000f03f000000000000c83f000000000000e83f12dec8787e34d73f000000000000f03f000000000000ee3f000000000000d03ff93aba0e8034d73f000000000000f03f000000000000d43f000000000000e83fd9a600f27f34d73f000000000000f03f000000000000d43f000000000000e83fdd890c8f7f34d73ff8ffffffffffef3f000000000000b03f000000000000d03f7314fcc47e34d73f000000000000f03f000000000000e63f000000000000d03faf7d356e8034d73f000000000000f03f000000000000ee3f000000000000d03fa981fbc47e34d73f000000000000f03f000000000000e23f000000000000d03ffcddfbc47e34d73f000000000000f03f000000000000c83f000000000000e83f4f33344042f8b13f8af38c2cb938c13f000000000000b03f000000000000d03fd7d4f81add98e03f66bd5841bb7ee83f000000000000ee3f000000000000e83f8e54fbc47e34d73f000000000000f03f000000000000dc3f000000000000e83f00000000000014400000000000006e402ca6cb12dd98f73f2abd40c7a7889a409ce7365897be1a40665903aef74b674043f9b17fcd86114069e4233322a47540abfe9ba2b9e30a4023b38e2630b26c407eb416c8ff6ffc3feed1d59927a783407ca86ee72ff9e73f478fd6014b319140e7331dfc3d9d1b40fbf98a35224e5940d8a2d5dd3efcee3f7aa9558d61399c40614aa5842a01dd3fbfd21e4438a7b340df32c146a4530440ee6170ee63ba9740b1a5df52d48cf33fa3d6aee4eafc8740941228238a84064055c06ca0cd3f6f4090e60a8d6155054021486f1aee3f6f40af10a578c2840740dbac67a8d43f6f401038e4000c111640609503b22fcc6740abfe9ba2b9e30a4023b38e2630b26c40990ec9e2f5731140c78b20fe06406f4092484d125c550540c9e83321f63f6f400e91d6965455054056bb0b1701406f404d3a5db4535505403b9ecb6202406f40832671d4545505400b45cebc00406f4094d445095555054029b76a6f00406f40dd64a39e5655054056c49e1dfe3f6f401c45f481565505400247a347fe3f6f40fe2c241f565505400c0d62d8fe3f6f404e4a5d55555505402958f4ffff3f6f406de8fbfd56550540e62ef491fd3f6f40b8b75c5555550540e12ef5ffff3f6f40e9135d5555550540d5a7f4ffff3f6f40179d61c70666d03f48890a01eb06c640d5d2b22cb9f30a40c76d86c600406f40ad8a5c5555550540dd70f5ffff3f6f4000000000000014400000000000006e402ca6cb12dd98f73f2abd40c7a7889a409ce7365897be1a40665903aef74b674043f9b17fcd86114069e4233322a47540abfe9ba2b9e30a4023b38e2630b26c407eb416c8ff6ffc3feed1d59927a783407ca86ee72ff9e73f478fd6014b319140e7331dfc3d9d1b40fbf98a35224e5940d8a2d5dd3efcee3f7aa9558d61399c40614aa5842a01dd3fbfd21e4438a7b340df32c146a4530440ee6170ee63ba9740b1a5df52d48cf33fa3d6aee4eafc8740941228238a84064055c06ca0cd3f6f4090e60a8d6155054021486f1aee3f6f40af10a578c2840740dbac67a8d43f6f401038e4000c111640609503b22fcc6740abfe9ba2b9e30a4023b38e2630b26c40990ec9e2f5731140c78b20fe06406f4092484d125c550540c9e83321f63f6f400e91d6965455054056bb0b1701406f404d3a5db4535505403b9ecb6202406f40832671d4545505400b45cebc00406f4094d445095555054029b76a6f00406f40dd64a39e5655054056c49e1dfe3f6f401c45f481565505400247a347fe3f6f40fe2c241f565505400c0d62d8fe3f6f404e4a5d55555505402958f4ffff3f6f406de8fbfd56550540e62ef491fd3f6f40b8b75c5555550540e12ef5ffff3f6f40e9135d5555550540d5a7f4ffff3f6f40179d61c70666d03f48890a01eb06c640d5d2b22cb9f30a40c76d86c600406f40ad8a5c5555550540dd70f5ffff3f6f40010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101000000000000f07f595978289d0cf33f8b832385302adb3f05272f56ddc9cc3f483a3a6b9aaee03f03d0ab7ad57fdf3f60d9388daf15eb3fd8e03d7fc433d03f9bed6ab6eef5ca3f00e11ec146c2db3f7278094032d6e43f420b1a1f6253d33f82d87e98f451d93fae274213c833d73f6507d888d6fda13fc1666d09781edb3fb8d4471fcb68c83f2907f32b21f3c93f9862e46cb9d6c63f33a656555555d53f0000e0747f598c3e0200005a87d86e3e3fa8ed6ecc33d73fb66459f650b5c13f0000002094b95c3e566758555555d53f780956f650b5c13f0000d0f9c9569f3e78cd97031372b63f0000a06c5e23803e9c7cceeca051e73f55f76d94a9a0cd3f0000e00893fdba3e4c42696612171f87e54a79ea708c8192e12d88476cef5d9a89492753ca7c8da317d809929d22afa548b81d904102e4aa9aec5eb1f4bb13ae2d9a0f400ce5dcb1aca5e608afb919b524c21e15f3facab68d44d78bbc7a06ba39a03874073535bcfbba5c42ef85f5c880c38fb42b83a4cc5f73a1d083574ce0f18d12b3879dd6e179ca3f4a43ef51e644fb6ed958b779e84d421876076b93ecba2bb3f6746068f36085ec7e5aa5f0fa4d9bb7f0a5e13202a567b10469ce5603f582330d1dcc0c0781c577eeaccc610e705fa142196f45170f903d0436a13b2ee552983242cc6f32b17df9ab5a0d0e513044a8372a4847528010f6b5513f075312c55158fc8b995af1678d74227fd35f793a77e2194002697c40ba5a32e4666c2dcad0671303bb70bb53bfa1ed5c6d713ac4ab6373644a78a4918fcc8810584010226871ac7f30c000000000000000006adfd9f6434930c0000000000000f03f000000000000f03ffca9f1d24d62503ffca9f1d24d62503f000000000000f03f000000000000f03ffca9f1d24d62503ffca9f1d24d62503f000000000000000001000000000000000200000000000000030000000000000004000000000000008e54fbc47e34d73f000000000000f03f000000000000dc3f000000000000e83fdd890c8f7f34d73ff8ffffffffffef3f000000000000b03f000000000000d03f12dec8787e34d73f000000000000f03f000000000000ee3f000000000000d03f4f33344042f8b13f8af38c2cb938c13f000000000000b03f000000000000d03fd7d4f81add98e03f66bd5841bb7ee83f000000000000ee3f000000000000e83fad8a5c5555550540dd70f5ffff3f6f40fe2c241f565505400c0d62d8fe3f6f4094d445095555054029b76a6f00406f40179d61c70666d03f48890a01eb06c640d5d2b22cb9f30a40c76d86c600406f409a9999999999c93f000000000000e03f000078c8f3efa53e000000000000e03f000000000000e03fdabb9f89f49626408a4d73ac8d2f1240041eadab69d8953f37dcb8cba1718c3f045e1e183cfc8d3f07000000000000000000000000000000010000000000000000000000000000000000000000000000000000000000000000000000000014400000000000000040000000000000f03f000000000000000000000000000014400000000000000040000000000000f03f10d4e9080503d53fc024557e814213400000000000001c40000000000000000010d4e9080503d53fc024557e814213400000000000001c40000000000000000010d4e9080503d53fc024557e814213400000000000001c400000000000000000b0cbc56ce6ebcbbf40de5ba3352c214000000000000008400000000000000000e0bce82da03eba3fff023cd23ba30f400000000000000840000000000000f03f215f13675baff1bfe900108db37815400000000000001440000000000000f03f420cfad99d3002c019b26c83591d1d40000000000000f03f000000000000f03f14b24172870cdfbfcca24230652a034000000000000018400000000000000000173e1652053df4bfa5a61e8b73710b400000000000001440000000000000f03f78e7d51cc87801c02dfed60734ea144034e85b2ae1b21040c8e250d2ed04d8bf7c47dbd0d567d8bf6ca498a9c4481f4000e026715ff91440c07f6f7ef8ad943f309b69cf2653cb3f409c924eca4d1440cd8e55a533591240df635fced218f03f0100000000000000010000000000000002000000000000000200000000000000020000000000000003000000000000000400000000000000050000000000000006000000000000000700000000000000080000000000000009000000000000000a000000000000000b000000000000000100000000000000020000000000000000000000000000000100000000000000020000000000000002000000000000000200000000000000020000000000000002000000000000000200000000000000010000000000000000000000000000000100000000000000010000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000101010101000000000000000000ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff374a8af15a76f3bf00000000000022400000000000001040000000000000000011c7def65376f3bf0000000000002240000000000000144000000000000000001e4aebc15676f3bf00000000000022400000000000000040000000000000f03f4393345a5a76f3bffcffffffffff2140000000000000f03f000000000000f03f427998ec5a76f3bf0000000000002240000000000000f03f000000000000000009000000000000000000000000000000000000000000000001000000000000000100000000000000ffffffffffffffff010000000000000002000000000000000000000000000000ffffffffffffffff0000000000000000f66e2e27be97e03fbdd057359c61e13f1ff0d647f109e93f0000000000000000000000000000000044d3f786f9e8d23f9ffa20c692fae43f2a531410bbc6df3f00000000000000000001010100ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff010000000000000022000000000000002300000000000000240000000000000025000000000000002600000000000000b697a7bd84f6d23f00000000000022400000000000001040000000000000f03fd84c32038df6d23f00000000000022400000000000001440000000000000f03f1705bab389f6d23f00000000000022400000000000000040000000000000f83f3bb6037185f6d23ffcffffffffff2140000000000000f03f000000000000f83fbdd183c384f6d23f0000000000002240000000000000f03f000000000000f03f00000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
3	\N
4	\\x7b2276657273696f6e223a20322c20227374617465223a207b22736561726368223a207b22726e67223a207b226269745f67656e657261746f72223a20225043473634222c20227374617465223a207b227374617465223a2034303238313734393336353536333032363137303733363535393438363932373936313839372c2022696e63223a203139343239303238393437393336343731323138303038333539363234333539333336383434337d2c20226861735f75696e743332223a20302c202275696e7465676572223a2035373834313730347d2c2022706f6f6c223a207b22706f70756c6174696f6e223a207b226d656d62657273223a207b2267656e6573223a205b223c6638222c205b31322c20345d5d2c20226f626a656374697665223a205b223c6638222c205b31325d5d2c202276696f6c6174696f6e223a205b223c6638222c205b31325d5d7d2c20227265706c61636564223a205b223c6638222c205b31322c20345d5d2c20226d656d6f7279223a207b227363616c65223a205b223c6638222c205b332c20355d5d2c202263726f73736f7665725f72617465223a205b223c6638222c205b332c20355d5d2c20226e6578745f63656c6c223a205b223c6938222c205b335d5d7d2c20226f646473223a207b2277696e73223a205b223c6938222c205b32352c20335d5d2c20227472696573223a205b223c6938222c205b32352c20335d5d2c202267656e65726174696f6e73223a20327d2c2022657073696c6f6e223a207b22696e697469616c223a20312e302c20226578706f6e656e74223a2031392e3933313536383536393332343137382c20226c6576656c223a20332e373836323235313431363531333838652d30357d2c2022737461676e6174696f6e223a207b2269646c65223a205b223c6938222c205b31325d5d2c202261726368697665223a207b2267656e6573223a205b223c6638222c205b302c20345d5d2c20226f626a656374697665223a205b223c6638222c205b305d5d2c202276696f6c6174696f6e223a205b223c6638222c205b305d5d7d7d7d2c20226d656d62657273223a207b2267656e6573223a205b223c6638222c205b31322c20345d5d2c2022616e7377657273223a205b223c6638222c205b31322c20345d5d7d2c20227363616c65223a205b223c6638222c205b325d5d2c2022736574746c6564223a20747275657d2c20227472696564223a207b2266696e6765727072696e7473223a205b223c6938222c205b32365d5d7d2c202273616d706c65223a205b223c6638222c205b302c20345d5d2c20227265616368223a205b223c6638222c205b302c20345d5d2c202273616d706c6564223a20747275652c2022636f726e65726564223a2066616c73652c2022686973746f7279223a207b22726573756c7473223a207b22756e6974223a205b223c6638222c205b32342c20345d5d2c20226f757470757473223a205b223c6638222c205b32342c20335d5d2c2022616e7377657273223a205b223c6638222c205b32342c20345d5d2c2022616c697665223a205b227c6231222c205b32345d5d2c2022696e73696465223a205b227c6231222c205b32345d5d2c202273706163696e67223a205b223c6638222c205b32345d5d7d2c202266696e6765727072696e7473223a205b223c6938222c205b305d5d2c20227363616c65223a205b223c6638222c205b325d5d2c20226c6573736f6e73223a207b22766f746573223a205b223c6638222c205b335d5d2c202272656c6576616e6365223a205b223c6638222c205b332c20365d5d7d7d2c202270726f6d69736573223a207b2272756e6e696e67223a207b2267656e6573223a205b223c6638222c205b322c20345d5d2c20226f626a65637469766573223a205b223c6638222c205b322c20325d5d2c202276696f6c6174696f6e223a205b223c6638222c205b325d5d2c20226368616e6365223a205b223c6638222c205b325d5d2c20226b696e64223a205b223c6938222c205b325d5d2c20226761696e223a205b223c6638222c205b325d5d2c202273657269616c223a205b223c6938222c205b325d5d7d2c20227472757374223a205b223c6638222c205b365d5d2c20226761696e6564223a205b223c6638222c205b335d5d2c20227472696573223a205b223c6638222c205b335d5d2c20226d616465223a2031347d7d2c2022747269616c73223a207b2267656e6573223a205b223c6638222c205b322c20345d5d2c2022736c6f74223a205b223c6938222c205b325d5d2c20227374726174656779223a205b223c6938222c205b325d5d2c20227363616c65223a205b223c6638222c205b325d5d2c202263726f73736f7665725f72617465223a205b223c6638222c205b325d5d2c2022746f70223a205b227c6231222c205b325d5d2c20226f726967696e223a205b223c6938222c205b325d5d2c202264657363656e74223a205b223c6938222c205b325d5d7d2c2022726573756c7473223a207b22696473223a205b223c6938222c205b325d5d2c202278223a205b223c6638222c205b322c20345d5d2c20226f757470757473223a205b223c6638222c205b322c20335d5d7d2c2022746f6c64223a205b227c6231222c205b325d5d2c202262657374223a207b22696473223a205b223c6938222c205b305d5d2c202278223a205b223c6638222c205b302c20345d5d2c20226f757470757473223a205b223c6638222c205b302c20335d5d7d2c2022627564676574223a2036302c2022737061726564223a205b223c6938222c205b305d5d2c2022717565756564223a20302c20226e6578745f6964223a2032372c20227374617274735f75736564223a20302c202270726f706f736564223a2032362c20226576616c756174696f6e73223a2032342c202267656e65726174696f6e223a20342c202262617272656e223a2066616c73652c20226761696e65645f6174223a20302c20226761696e65645f6f626a656374697665223a206e756c6c2c20226761696e65645f76696f6c6174696f6e223a206e756c6c2c202273746f70706564223a206e756c6c7d7d0aa54fd8e15a76f3bf0000000000002240000000000000000000000000000000007a0e7a7e5a76f3bf000000000000224000000000000000000000000000000000a045b8325a76f3bf000000000000224000000000000000000000000000000000822057355976f3bf0000000000002240000000000000000000000000000000003874ee57c6fde9bf000000000000224000000000000000000000000000000000e21503ddbbc8e7bf8070eda4274a1e4000000000000000400000000000000000d239331579d1e7bf8256f6e36c25204000000000000000400000000000000000868ca7d94f8fe6bf000000000000224000000000000000000000000000000000a4059f4fe812e2bf2e2cc71b7e80204000000000000000000000000000000000cc60ae8d8006e1bf000000000000224000000000000000000000000000000000c03b0a27c08ba4bf4464efc8dd881b40000000000000084000000000000000002d5e1e8e6abebc3f4cc9755a7ed82140000000000000000000000000000000000000000000000000000000000000f03f000000000000004000000000000008400000000000001040000000000000144000000000000018400000000000001c400000000000002040000000000000224000000000000024400000000000002640000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000e04a0206f5a3bc3f9892ebb4fcb02140000000000000f03f000000000000f03f20db35478754d03f9892ebb4fcb02140000000000000f03f000000000000f03f903471cb562cccbf7fe84718257315400000000000000000000000000000000040f812298140a93f4460fdb362e10a400000000000000840000000000000f03f30d553730fe3f7bfdb0ef3d75aaf1c40000000000000f03f000000000000f03f6202ed28b07ff9bf4d32cf219b9a18400000000000001040000000000000000070b96d40fa2701c080b664a05eae1f400000000000000040000000000000f03fdcc158589635efbfd66a0d929e8210400000000000000000000000000000f03f161dab955c4ee6bf2db6247d2ea00c400000000000000840000000000000f03f5287366f42d7f4bfe45bfc9b8708124000000000000000400000000000000000f80684eefe8de13f401e45aed917f73f00000000000000000000000000000000d5d2671a8637f3bf50ba9214c90bfe3f000000000000f03f00000000000000006faacd3d624ce43f000000000000e03f000000000000e03f000000000000e03f000000000000e03f85828d814f09df3f35e124d7bc1de03f000000000000e03f000000000000e03f000000000000e03f000000000000f03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f20203b43aabce13f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03fc62df894a6c1d93f000000000000e03f000000000000e03f000000000000e03f000000000000e03f010000000000000002000000000000000100000000000000000000000000000001000000000000000000000000000000020000000000000001000000000000000100000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000001000000000000000000000000000000020000000000000001000000000000000100000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000a54fd8e15a76f3bf0000000000002240000000000000000000000000000000007a0e7a7e5a76f3bf000000000000224000000000000000000000000000000000a045b8325a76f3bf000000000000224000000000000000000000000000000000822057355976f3bf0000000000002240000000000000000000000000000000003874ee57c6fde9bf000000000000224000000000000000000000000000000000e21503ddbbc8e7bf8070eda4274a1e4000000000000000400000000000000000d239331579d1e7bf8256f6e36c25204000000000000000400000000000000000868ca7d94f8fe6bf000000000000224000000000000000000000000000000000a4059f4fe812e2bf2e2cc71b7e80204000000000000000000000000000000000cc60ae8d8006e1bf000000000000224000000000000000000000000000000000c03b0a27c08ba4bf4464efc8dd881b40000000000000084000000000000000002d5e1e8e6abebc3f4cc9755a7ed8214000000000000000000000000000000000d0d8496a555505401cc7711cc771bc3f00000000000020c085d34de1ff3f6f402787c7ee555505401cc7711cc771bc3f00000000000020c056bf391fff3f6f400fecc953565505401cc7711cc771bc3f00000000000020c09448438bfe3f6f4068e2a0a5575505401cc7711cc771bc3f00000000000020c072b2619cfc3f6f40c4b9fc585ff50f401cc7711cc771bc3f00000000000020c053cc6ae442dc6440ffeb6cee31cf0c408297ecc248e7c03f8070eda4274a16c06024f291d1806b403afaca7373ae0e40763347b7d3b5bf3f04adecc7d94a18c09bbfe94331396840da1cba39bbc911401cc7711cc771bc3f00000000000020c0e5fe53f13cbd624045de0c06fdc212404b2fe7cdd406bf3f5c588e37fc001dc0642d424a2e6163409d82a425822515401cc7711cc771bc3f00000000000020c09daf2ecbac865f401a1f88cd9a731a40eb0c5a654298c23f4464efc8dd8811c0c7929e74d77960402b56323a5af723402c754e60bfb0bc3f9892ebb4fcb01fc0d577da0bd8d6504062a69b70017e1140dcf5366093687040be4e31b29790f99def2a03b330b92fa1b6592c374e3120aaa1c2b2d4b64184c485b5b3f9023c02c6421aafee545434c7baf754e62b4244dc6527fb9c51d848de83987553599c60f3df9cbe515f379cfba83c9e292f1fd5181157c3e177a9891a63989e40aef2231c6e74baff599800352da9ad21b3a2da3a445fd456f505834178d6dabe0d2b5c56e9d476477fe8e35840d52ab25d7bfc5bef7f2c8a5aa7285fcd6597e10f87e16012b82292d839286d35b493c69062976f32d768cc52b8047cffb6ad0bb0a5677eff89975cb5d8c37eaf6123094c52eb3f3025d769f961ef3f333333333333d33f000000000000e83f5e815bc0d02ae83f4464efc8dd88e73f666666666666e63f000000000000d03f73b40eae1e5bdc3facd51a243d05d93f9a9999999999b93f000000000000e83fab01482d495dd53fc8b7f8370f11dc3f000000000000e03f000000000000d03f5c898f87cb03ab3f80b664a05eaeeb3f000000000000e03f000000000000e83fcb6c28566226e13f2db6247d2ea0d43f666666666666e63f000000000000e83f610c6e4aaa3ee63f7fe847182573e13f9a9999999999b93f000000000000d03ff9135bf7114cd13fdb0ef3d75aafe83f333333333333d33f000000000000e83fe92ec0adae74ee3f007914b9665fac3f9a9999999999b93f000000000000d03f7a854f6a3b4ace3f4d32cf219b9ae43fcdccccccccccec3f000000000000d03f3699a4c66388d73fa07425299217bc3f333333333333d33f000000000000d03ff3c808316b1fe93f4460fdb362e1d23f666666666666e63f000000000000e83f214a6520eed6df3f000000000000f03f9a9999999999b93f000000000000d03fc68b17168134d73f000000000000f03f9a9999999999b93f000000000000d03f2cf3beac7bcae93f3025d769f961ef3f333333333333d33f000000000000e83f43a36c9414a8e03f8070eda4274aea3f000000000000e03f000000000000d03f057ac5c37f34d73f000000000000f03f9a9999999999b93f000000000000d03f62429e5e7f34d73f000000000000f03f9a9999999999b93f000000000000d03f495740ce0c90e23f5c588e37fc00ed3f9a9999999999b93f000000000000d03f8fcd945aa5e9e23f000000000000f03f9a9999999999b93f000000000000d03f3d05da04b410e13f000000000000f03f9a9999999999b93f000000000000d03f1eedad4e96cbe93f9892ebb4fcb0ef3f9a9999999999b93f000000000000d03f06f50ec729a5e03f04adecc7d94aec3f000000000000e03f000000000000d03f7244f0d97e34d73f000000000000f03f9a9999999999b93f000000000000d03f71773c256ad52640da2740e0d0f0bc3fb4bc4610bfb44d401a1f88cd9a731a40eb0c5a654298c23fc7929e74d779604030617ad122e7f83f80dc30a1d502cf3f373f6250af2f8d40eba54909c59bf33f349844d85264cc3f882a6aa9d1f79040f86f49755dafed3f560d24da3929c03fa851ca030285894037ddeacc8583fc3f02f2f22ed2e2d13f7d3f624052678d4088c627e84a36114017a965e1a4dec73f97f3f2f565407040dadcba1291c8f93f6fdc62295cd9c13ff27d94649b398040d954932c1dfc034053a278b8ca2be63fed86abe85e009a4009f53d8bf2fef33f8ac3e07247cfc43f076f5b593064884088eb3dce8d14e23f205c23505f0ae13f86d724cef216b640befe8437493d0c409bd3f99c1d0cd33fd4ef44f7ef9d7f40c4b9fc585ff50f401cc7711cc771bc3f53cc6ae442dc644068e2a0a5575505401cc7711cc771bc3f72b2619cfc3f6f40d50b0a321bc92340da2740e0d0f0bc3f67575d7e26245140ffeb6cee31cf0c408297ecc248e7c03f6024f291d1806b400fecc953565505401cc7711cc771bc3f9448438bfe3f6f402787c7ee555505401cc7711cc771bc3f56bf391fff3f6f4045de0c06fdc212404b2fe7cdd406bf3f642d424a2e6163409d82a425822515401cc7711cc771bc3f9daf2ecbac865f40da1cba39bbc911401cc7711cc771bc3fe5fe53f13cbd62402b56323a5af723402c754e60bfb0bc3fd577da0bd8d650403afaca7373ae0e40763347b7d3b5bf3f9bbfe94331396840d0d8496a555505401cc7711cc771bc3f85d34de1ff3f6f4071773c256ad52640da2740e0d0f0bc3f3025d769f9611dc0b4bc4610bfb44d401a1f88cd9a731a40eb0c5a654298c23f4464efc8dd8811c0c7929e74d779604030617ad122e7f83f80dc30a1d502cf3facd51a243d0509c0373f6250af2f8d40eba54909c59bf33f349844d85264cc3fc8b7f8370f1104c0882a6aa9d1f79040f86f49755dafed3f560d24da3929c03f80b664a05eae17c0a851ca030285894037ddeacc8583fc3f02f2f22ed2e2d13f5a6c49fa5c40f1bf7d3f624052678d4088c627e84a36114017a965e1a4dec73f7fe84718257311c097f3f2f565407040dadcba1291c8f93f6fdc62295cd9c13fdb0ef3d75aaf16c0f27d94649b398040d954932c1dfc034053a278b8ca2be63f007914b9665fdcbfed86abe85e009a4009f53d8bf2fef33f8ac3e07247cfc43f9a649e43363509c0076f5b593064884088eb3dce8d14e23f205c23505f0ae13f40e94a52242fd8bf86d724cef216b640befe8437493d0c409bd3f99c1d0cd33f1081f5cf8a85ebbfd4ef44f7ef9d7f40c4b9fc585ff50f401cc7711cc771bc3f00000000000020c053cc6ae442dc644068e2a0a5575505401cc7711cc771bc3f00000000000020c072b2619cfc3f6f40d50b0a321bc92340da2740e0d0f0bc3f3025d769f9611dc067575d7e26245140ffeb6cee31cf0c408297ecc248e7c03f8070eda4274a16c06024f291d1806b400fecc953565505401cc7711cc771bc3f00000000000020c09448438bfe3f6f402787c7ee555505401cc7711cc771bc3f00000000000020c056bf391fff3f6f4045de0c06fdc212404b2fe7cdd406bf3f5c588e37fc001dc0642d424a2e6163409d82a425822515401cc7711cc771bc3f00000000000020c09daf2ecbac865f40da1cba39bbc911401cc7711cc771bc3f00000000000020c0e5fe53f13cbd62402b56323a5af723402c754e60bfb0bc3f9892ebb4fcb01fc0d577da0bd8d650403afaca7373ae0e40763347b7d3b5bf3f04adecc7d94a18c09bbfe94331396840d0d8496a555505401cc7711cc771bc3f00000000000020c085d34de1ff3f6f40010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101000000000000f07f3da1901d675ae23f071def812fdee43f3cb62b8c6230e03f7a4b8f707202df3fe9245d1aff63db3f8465834b3436da3f955095f940fad53f65361bf8b7cde43f761217774f0cda3fcd85dc355d99de3f695981aeee0cd03f7fba25ef60afd33fb67c9b14da44c13f30e846c6057da83f086c5b1a8042d33f0000101c2125953e0000c0e8cd49793e80b643453471b73fdbf1f2d52402a53fc802764acf53a23fdf57ff42ef88cb3f3f8a30d52bd79d3f000000bebf95803e000000000000f03f000000000000f03f3afd4f22543a2ac00000000000000000990c83f9bded29c0000000000000f03f000000000000f03ffca9f1d24d62503ffca9f1d24d62503ffca9f1d24d62503ffca9f1d24d62503ffca9f1d24d62503f000000000000f03ffca9f1d24d62503ffca9f1d24d62503ffca9f1d24d62503ffca9f1d24d62503f000000000000f03f000000000000f03ffca9f1d24d62503ffca9f1d24d62503ffca9f1d24d62503ffca9f1d24d62503f335d27dc5a76f3bf000000000000224000000000000000000000000000000000d0021945e672f1bf000000000000224000000000000000000000000000000000aa73e0715555054018c7711cc771bc3fa90aadfeb93108407b70711cc771bc3f00000000000000000000000000000000000000000000f03f000000000000f03f00000000000000000500000000000000000000000000903c00000000000000000d000000000000000e000000000000008884977efdffef3f000000000000f03fd5d74953ed80ee3f000000000000f03f000000000000f03f000000000000f03f22a28b5aae41f73ffc3490e5c753e63ff3c5dad79b67db3f4e3cdcbfed5f104084d1e94f3cdd1140438a0ad61054fa3f335d27dc5a76f3bf000000000000224000000000000000000000000000000000d0021945e672f1bf00000000000022400000000000000000000000000000000000000000000000000000000000000000ffffffffffffffffffffffffffffffff00000000000000000000000000000000000000000000000000000000000000000000ffffffffffffffffffffffffffffffff0d000000000000000e0000000000000019000000000000001a00000000000000d66400d784f6d23f0000000000002240000000000000f03f000000000000000017d5fc7c8881d53f0000000000002240000000000000f03f00000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
5	\\x7b2276657273696f6e223a20322c20227374617465223a207b22736561726368223a207b22726e67223a207b226269745f67656e657261746f72223a20225043473634222c20227374617465223a207b227374617465223a2039323730353935353934393631333336393439363338353639373137383239313833363133382c2022696e63223a203139343239303238393437393336343731323138303038333539363234333539333336383434337d2c20226861735f75696e743332223a20302c202275696e7465676572223a20323132353930363438367d2c2022706f6f6c223a207b22706f70756c6174696f6e223a207b226d656d62657273223a207b2267656e6573223a205b223c6638222c205b382c20345d5d2c20226f626a656374697665223a205b223c6638222c205b385d5d2c202276696f6c6174696f6e223a205b223c6638222c205b385d5d7d2c20227265706c61636564223a205b223c6638222c205b382c20345d5d2c20226d656d6f7279223a207b227363616c65223a205b223c6638222c205b332c20355d5d2c202263726f73736f7665725f72617465223a205b223c6638222c205b332c20355d5d2c20226e6578745f63656c6c223a205b223c6938222c205b335d5d7d2c20226f646473223a207b2277696e73223a205b223c6938222c205b32352c20335d5d2c20227472696573223a205b223c6938222c205b32352c20335d5d2c202267656e65726174696f6e73223a20317d2c2022657073696c6f6e223a207b22696e697469616c223a20312e302c20226578706f6e656e74223a2031392e3933313536383536393332343137382c20226c6576656c223a20302e3030303330393138393638343138353532317d2c2022737461676e6174696f6e223a207b2269646c65223a205b223c6938222c205b385d5d2c202261726368697665223a207b2267656e6573223a205b223c6638222c205b302c20345d5d2c20226f626a656374697665223a205b223c6638222c205b305d5d2c202276696f6c6174696f6e223a205b223c6638222c205b305d5d7d7d7d2c20226d656d62657273223a207b2267656e6573223a205b223c6638222c205b382c20345d5d2c2022616e7377657273223a205b223c6638222c205b382c20345d5d7d2c20227363616c65223a205b223c6638222c205b325d5d2c2022736574746c6564223a20747275657d2c20227472696564223a207b2266696e6765727072696e7473223a205b223c6938222c205b33315d5d7d2c202273616d706c65223a205b223c6638222c205b302c20345d5d2c20227265616368223a205b223c6638222c205b302c20345d5d2c202273616d706c6564223a20747275652c2022636f726e65726564223a2066616c73657d2c2022747269616c73223a207b2267656e6573223a205b223c6638222c205b31312c20345d5d2c2022736c6f74223a205b223c6938222c205b31315d5d2c20227374726174656779223a205b223c6938222c205b31315d5d2c20227363616c65223a205b223c6638222c205b31315d5d2c202263726f73736f7665725f72617465223a205b223c6638222c205b31315d5d2c2022746f70223a205b227c6231222c205b31315d5d2c20226f726967696e223a205b223c6938222c205b31315d5d2c202264657363656e74223a205b223c6938222c205b31315d5d7d2c2022726573756c7473223a207b22696473223a205b223c6938222c205b31315d5d2c202278223a205b223c6638222c205b31312c20345d5d2c20226f757470757473223a205b223c6638222c205b31312c20335d5d7d2c2022746f6c64223a205b227c6231222c205b31315d5d2c202262657374223a207b22696473223a205b223c6938222c205b305d5d2c202278223a205b223c6638222c205b302c20345d5d2c20226f757470757473223a205b223c6638222c205b302c20335d5d7d2c2022627564676574223a2036302c2022737061726564223a205b223c6938222c205b305d5d2c2022717565756564223a20302c20226e6578745f6964223a2033322c20227374617274735f75736564223a20302c202270726f706f736564223a2033312c20226576616c756174696f6e73223a2032302c202267656e65726174696f6e223a20332c202262617272656e223a2066616c73652c20226761696e65645f6174223a20302c20226761696e65645f6f626a656374697665223a206e756c6c2c20226761696e65645f76696f6c6174696f6e223a206e756c6c2c202273746f70706564223a206e756c6c7d7d0a084ebcb161d3dbbf4394ee8b96da1c400000000000000840000000000000f03f929e872b3b64d2bf753fb5d480f61f400000000000000000000000000000f03f084ebcb161d3dbbfed2094fde4f71d400000000000000000000000000000f03fb8ae0c35c39ad03f335d1568a28f1f4000000000000010400000000000000000b8ae0c35c39ad03f14719b69cdd91d400000000000001040000000000000f03f5772f227589dcbbf0aa7aba5d84218400000000000000840000000000000f03fc42ce1cdb06ddf3fad351f4448be1d400000000000001040000000000000f03fdbbaf77bb11df1bf4c26cc009c612040000000000000000000000000000000000000000000000000000000000000f03f000000000000004000000000000008400000000000001040000000000000144000000000000018400000000000001c4000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000f69798a7027cf8bf4f7a3d878c6b1c40000000000000084000000000000000007ff8245328a8fbbfdcc4f19af7ac1d4000000000000000000000000000000000904de1adf0c1d4bf8c2851db20b70740000000000000084000000000000000007af50176aab2eebf3699a4c663880f400000000000000000000000000000000010685211aec3ffbf0aa7aba5d8421840000000000000f03f000000000000f03f3f94e27def3cf7bf6a530b0ec51a0c40000000000000f03f000000000000f03fb00ad549ebb1f1bf4394ee8b96da1c4000000000000008400000000000000000b8ae0c35c39ad03fb0bf020000000840000000000000104000000000000000006157323e758fe03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f550a53a2bf77de3f000000000000e03f000000000000e03f000000000000e03f000000000000e03f76949b85383deb3f000000000000e03f000000000000e03f000000000000e03f000000000000e03f3669e94ead0ce03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f05c81bf6b3e9e13f000000000000e03f000000000000e03f000000000000e03f000000000000e03f01000000000000000100000000000000010000000000000002000000000000000100000000000000030000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000005000000000000000400000000000000030000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000084ebcb161d3dbbf4394ee8b96da1c400000000000000840000000000000f03f929e872b3b64d2bf753fb5d480f61f400000000000000000000000000000f03f084ebcb161d3dbbfed2094fde4f71d400000000000000000000000000000f03fb8ae0c35c39ad03f335d1568a28f1f4000000000000010400000000000000000b8ae0c35c39ad03f14719b69cdd91d400000000000001040000000000000f03f5772f227589dcbbf0aa7aba5d84218400000000000000840000000000000f03fc42ce1cdb06ddf3fad351f4448be1d400000000000001040000000000000f03fdbbaf77bb11df1bf4c26cc009c61204000000000000000000000000000000000a77de42825ae1240854cd8a79dbec13f4394ee8b96da12c0b703287078436640c5f5c3b6cefa1740ed6cd1fec004c03f753fb5d480f61bc062918a420f505f409752ccebda661340f73a7fc3ae15c13fed2094fde4f719c054250b6771a36440861bfb5b7574244014a171d2f638c03f335d1568a28f13c0a0ed5dc3849652404b87d96ab2582340c7ab82cde726c13f14719b69cdd911c0dfab765569c7544020c451619a8d13406125b3ce8d1ac53f144e574bb1850cc0c6d499d0ce4b6940725f56761c4d284037a4a181c636c13fad351f4448be11c0018ec744269a50402467d9a5377b0640104ffc385341bf3f984c980138c31cc0e17e3ae6d14a7040ac90749632571240cd37559d65898040662701f738157684e794454fd5bff18648020fe933a08c9001ad5262e30409937d251b10fde46e9ce5fa3e63f806309ffb8cc7901ef687a2dc6cbc278917bfa6be419a9cbdbf96bfa7cabe1ec01545c14b52ddfa3faba2cf3bf02107f09304d1006fa125698b9ad269e935f633e8ddd47b102ef310ec7de6dff616698dc74cec4198a3794cf075fb4517656b0b6f2700ef5c42dc9f38e70ba5819de59134171103f2e610057c121d8291e56ac6579a2d2ff4e94114f2dc388698c66b55a03a3d4b0832d9e20f814612d4e75390bc4a49f29e7429acc8884adeeceb596762975fe25aff263864df72d1fac4c26be0a37444081de9cb5ef776e0e4d3fdf072cbbfc66cd08d16101e40000000000000f03f000000000000f03f90ccecb5f2349f3fdb63a86ff6af1c400000000000001040000000000000f03fdcb3c32fbec4c03fb21321b170771e400000000000000040000000000000f03f4cd56cd24af8c93f0b4f8189cbb51c40000000000000000000000000000000009ed23f4827d3e2bf02f8c584ce611d400000000000000000000000000000f03f00f8c44595594a3f753fb5d480f61f400000000000000000000000000000f03f07213d42d27dd7bf000000000000224000000000000010400000000000000000964441ea6832dc3f14719b69cdd91d400000000000000840000000000000f03f5772f227589dcbbf0aa7aba5d8421840000000000000104000000000000000009cc127a7ecb1e13ffd966d44e9821f4000000000000010400000000000000000a07d96cee796e7bff9f6c7cdf345214000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000010000000000000002000000000000000000000000000000010000000000000002000000000000000000000000000000020000000000000000000000000000000000000000000000010000000000000004983f38984ed53f491f6afad066d63f4f748f601d22dd3f18defc481357e73fcf0a901e2400de3f48b5d3f332dde03f965ab2b1ad04d63fce9aa1e384ece13f000000000000f03f272f5eef4b0fdb3f9e23e8c080e2e03f1ae631bc03c0e23ffe5597155600e13f04924777455de43f07d621689fc8de3f12ff2aab4483d53fac72ff5a4b62e13f79b27b5a12ddd93f188caa3e8415e23f96219bd689d8e03fca0e2346d26ce13f59ec086c6fdfdd3f0101010101010000000000ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff150000000000000016000000000000001700000000000000180000000000000019000000000000001a000000000000001b000000000000001c000000000000001d000000000000001e000000000000001f00000000000000ac1a649cdad2e93fc66cd08d16101e40000000000000f83f000000000000f03f2b07b8b5bf7ef03fdb63a86ff6af1c400000000000000840000000000000f03f3bdc22c7533df23fb21321b170771e400000000000000040000000000000f03f0dd919025899f33f0b4f8189cbb51c40000000000000f03f00000000000000001ca3a3f8e2c4e13f02f8c584ce611d40000000000000f03f000000000000f03ff2e278894b03f03f753fb5d480f61f40000000000000f03f000000000000f03f478b51ea2f2be63f0000000000002240000000000000084000000000000000004bf3e7da8edbf83f14719b69cdd91d400000000000000440000000000000f03f6b0114074ecae93f0aa7aba5d84218400000000000000840000000000000000033e5c31084d0fb3ffd966d44e9821f40000000000000084000000000000000001b41e6f02d9fde3ff9f6c7cdf3452140000000000000f03f00000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
6	\\x7b2276657273696f6e223a20322c20227374617465223a207b22736561726368223a207b22696e6e6572223a207b226b6e6f776c65646765223a207b22726e67223a207b226269745f67656e657261746f72223a20225043473634222c20227374617465223a207b227374617465223a20373437323235343133383935393235313134383837353932383133343934373731353336392c2022696e63223a203139343239303238393437393336343731323138303038333539363234333539333336383434337d2c20226861735f75696e743332223a20302c202275696e7465676572223a203931323938323934327d2c2022706f70756c6174696f6e223a207b226d656d62657273223a207b2267656e6573223a205b223c6638222c205b31322c20345d5d2c20226f626a656374697665223a205b223c6638222c205b31325d5d2c202276696f6c6174696f6e223a205b223c6638222c205b31325d5d7d2c20227265706c61636564223a205b223c6638222c205b352c20345d5d2c20226d656d6f7279223a207b227363616c65223a205b223c6638222c205b332c20355d5d2c202263726f73736f7665725f72617465223a205b223c6638222c205b332c20355d5d2c20226e6578745f63656c6c223a205b223c6938222c205b335d5d7d2c20226f646473223a207b2277696e73223a205b223c6938222c205b32352c20335d5d2c20227472696573223a205b223c6938222c205b32352c20335d5d2c202267656e65726174696f6e73223a20317d2c2022657073696c6f6e223a207b22696e697469616c223a20312e302c20226578706f6e656e74223a2031392e3933313536383536393332343137382c20226c6576656c223a20332e373836323235313431363531333838652d30357d2c2022737461676e6174696f6e223a207b2269646c65223a205b223c6938222c205b31325d5d2c202261726368697665223a207b2267656e6573223a205b223c6638222c205b332c20345d5d2c20226f626a656374697665223a205b223c6638222c205b335d5d2c202276696f6c6174696f6e223a205b223c6638222c205b335d5d7d7d7d2c2022686973746f7279223a207b22726573756c7473223a207b22756e6974223a205b223c6638222c205b32342c20345d5d2c20226f757470757473223a205b223c6638222c205b32342c20325d5d2c2022616e7377657273223a205b223c6638222c205b32342c20335d5d2c2022616c697665223a205b227c6231222c205b32345d5d2c2022696e73696465223a205b227c6231222c205b32345d5d2c202273706163696e67223a205b223c6638222c205b32345d5d7d2c202266696e6765727072696e7473223a205b223c6938222c205b32345d5d2c20227363616c65223a205b223c6638222c205b325d5d2c20226c6573736f6e73223a207b22766f746573223a205b223c6638222c205b335d5d2c202272656c6576616e6365223a205b223c6638222c205b322c20365d5d7d7d2c202264657363656e7473223a207b2273657269616c223a205b223c6938222c205b345d5d2c202263656e747265223a205b223c6638222c205b342c20345d5d2c2022616e7377657273223a205b223c6638222c205b342c20335d5d2c2022726164697573223a205b223c6638222c205b345d5d2c2022707269636573223a205b223c6638222c205b342c20325d5d2c20227374616c6c73223a205b223c6938222c205b345d5d7d2c2022706c616e223a207b2267656e6573223a205b223c6638222c205b31332c20345d5d2c2022736c6f74223a205b223c6938222c205b31335d5d2c20227374726174656779223a205b223c6938222c205b31335d5d2c20227363616c65223a205b223c6638222c205b31335d5d2c202263726f73736f7665725f72617465223a205b223c6638222c205b31335d5d2c2022746f70223a205b227c6231222c205b31335d5d2c20226f726967696e223a205b223c6938222c205b31335d5d2c202264657363656e74223a205b223c6938222c205b31335d5d7d2c2022726573756d6564223a2066616c73657d2c202273616d706c65223a205b223c6638222c205b302c20345d5d2c202273616d706c6564223a20747275652c2022736574746c6564223a20747275652c2022636f726e65726564223a2066616c73652c2022726563616c6c6564223a2066616c73657d2c2022726e67223a207b226269745f67656e657261746f72223a20225043473634222c20227374617465223a207b227374617465223a20373437323235343133383935393235313134383837353932383133343934373731353336392c2022696e63223a203139343239303238393437393336343731323138303038333539363234333539333336383434337d2c20226861735f75696e743332223a20302c202275696e7465676572223a203931323938323934327d2c202267656e6573223a205b223c6638222c205b32342c20345d5d2c20226f757470757473223a205b223c6638222c205b32342c20325d5d2c202277696e6e6572223a205b223c6638222c205b312c20345d5d2c2022636865636b6564223a2032342c202264656369646564223a2066616c73657d2c2022747269616c73223a207b2267656e6573223a205b223c6638222c205b322c20345d5d2c2022736c6f74223a205b223c6938222c205b325d5d2c20227374726174656779223a205b223c6938222c205b325d5d2c20227363616c65223a205b223c6638222c205b325d5d2c202263726f73736f7665725f72617465223a205b223c6638222c205b325d5d2c2022746f70223a205b227c6231222c205b325d5d2c20226f726967696e223a205b223c6938222c205b325d5d2c202264657363656e74223a205b223c6938222c205b325d5d7d2c2022726573756c7473223a207b22696473223a205b223c6938222c205b325d5d2c202278223a205b223c6638222c205b322c20345d5d2c20226f757470757473223a205b223c6638222c205b322c20325d5d7d2c2022746f6c64223a205b227c6231222c205b325d5d2c202262657374223a207b22696473223a205b223c6938222c205b305d5d2c202278223a205b223c6638222c205b302c20345d5d2c20226f757470757473223a205b223c6638222c205b302c20325d5d7d2c2022627564676574223a2036302c2022737061726564223a205b223c6938222c205b305d5d2c2022717565756564223a20302c20226e6578745f6964223a2032372c20227374617274735f75736564223a20302c202270726f706f736564223a2032362c20226576616c756174696f6e73223a2032342c202267656e65726174696f6e223a20342c202262617272656e223a2066616c73652c20226761696e65645f6174223a20302c20226761696e65645f6f626a656374697665223a206e756c6c2c20226761696e65645f76696f6c6174696f6e223a206e756c6c2c202273746f70706564223a206e756c6c7d7d0a4b3d9bf4e688f2bf84df4fd65c7c21400000000000001040000000000000f03ffc6458f54ff3e4bf928ad546ac6c1e40000000000000084000000000000000003db7350aab2ff0bf5f48c67b953f20400000000000001040000000000000f03f515fe6745576f3bf00000000000022400000000000001040000000000000f03f1cc5b8979d76f3bf00000000000022400000000000001040000000000000f03f903471cb562cccbf7fe847182573154000000000000000000000000000000000122fda2f2d77edbff208591da1a11d400000000000000840000000000000f03f40f812298140a93f4460fdb362e10a400000000000000840000000000000f03f30d553730fe3f7bfdb0ef3d75aaf1c40000000000000f03f000000000000f03f6202ed28b07ff9bf4d32cf219b9a18400000000000001040000000000000000070b96d40fa2701c080b664a05eae1f400000000000000040000000000000f03f97f186be5376f3bf000000000000224000000000000010400000000000000000afca2ed1f7f5054072618e5af29d0f4018ac57c614a20740595a38a65c55054086518278fc54054088c627e84a3611405928fb9236990740befe8437493d0c40dadcba1291c8f93f09f53d8bf2fef33ff86f49755dafed3f0a7fb8ee5e550540000000000000000000000000000000003461cce146ef823e0000000000000000a9dfeba4fbbb0f3f39381168f68ca33f342c32fb44f7b73f69e0c6720830ef3fcc8f9cc6fb67f03f9d6bd303872a0040e0bb07f6274401400000000000000000b24fd73944a8e0bf4464efc8dd881b400000000000000840000000000000f03fc03b0a27c08ba4bf4464efc8dd881b400000000000000840000000000000000020db35478754d03f9892ebb4fcb02140000000000000f03f000000000000f03fdcc158589635efbfd66a0d929e8210400000000000000000000000000000f03f20db35478754d03f9892ebb4fcb02140000000000000f03f000000000000f03f09da7a24800add3f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f2278b497741dde3f000000000000e03f000000000000e03f000000000000e03f000000000000e03f2467b5dcd66cd43f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f000000000000e03f7dd5b7c70ce1dc3f000000000000e03f000000000000e03f000000000000e03f000000000000e03f010000000000000000000000000000000100000000000000010000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000010000000000000000000000000000000100000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000fe21366dd251e7bfc3eae64add351c400000000000001040000000000000f03f584e5962851ae5bf4464efc8dd881b400000000000001040000000000000f03f13e5bc2f1a1cf2bfa2007ff9d9bb1a4000000000000010400000000000000000bbc574315a390b4009ae66ef2a7a0c400dc3c0db5c3d014000000000000000000000000000000000e7cda86c3a4ee43faf6123094c52eb3f3025d769f961ef3f333333333333d33f000000000000e83f5e815bc0d02ae83f4464efc8dd88e73f666666666666e63f000000000000d03f73b40eae1e5bdc3facd51a243d05d93f9a9999999999b93f000000000000e83fab01482d495dd53fc8b7f8370f11dc3f000000000000e03f000000000000d03f5c898f87cb03ab3f80b664a05eaeeb3f000000000000e03f000000000000e83fcb6c28566226e13f2db6247d2ea0d43f666666666666e63f000000000000e83f610c6e4aaa3ee63f7fe847182573e13f9a9999999999b93f000000000000d03ff9135bf7114cd13fdb0ef3d75aafe83f333333333333d33f000000000000e83faf6123094c52eb3f3025d769f961ef3f333333333333d33f000000000000e83fe92ec0adae74ee3f007914b9665fac3f9a9999999999b93f000000000000d03f7a854f6a3b4ace3f4d32cf219b9ae43fcdccccccccccec3f000000000000d03f3699a4c66388d73fa07425299217bc3f333333333333d33f000000000000d03ff3c808316b1fe93f4460fdb362e1d23f666666666666e63f000000000000e83f7b748f401a09e33f4464efc8dd88e73f666666666666e63f000000000000e83f2ec7cda72685dd3ff208591da1a1e93f666666666666e63f000000000000e83fbc4bffc62534d73f000000000000f03fcdccccccccccec3f000000000000e83ff816562ec6cfe03fc3eae64add35e83fcdccccccccccec3f000000000000e83fbc5ee0d0d202d93fa2007ff9d9bbe63fcdccccccccccec3f000000000000d03f0251d5618834d73f000000000000f03fcdccccccccccec3f000000000000d03f03498bd3248de13f4464efc8dd88e73fcdccccccccccec3f000000000000e83fd301e8765694db3fbe908cf72a7fec3fcdccccccccccec3f000000000000e83f5c63c1663b9ae13f928ad546ac6cea3f666666666666e63f000000000000d03fcfe980188634d73f000000000000f03fcdccccccccccec3f000000000000e83f9fca94e28c71d83f08bf9facb9f8ee3fcdccccccccccec3f000000000000e83f71773c256ad52640b4bc4610bfb44d401a1f88cd9a731a40c7929e74d779604030617ad122e7f83f373f6250af2f8d40eba54909c59bf33f882a6aa9d1f79040f86f49755dafed3fa851ca030285894037ddeacc8583fc3f7d3f624052678d4088c627e84a36114097f3f2f565407040dadcba1291c8f93ff27d94649b39804071773c256ad52640b4bc4610bfb44d40d954932c1dfc0340ed86abe85e009a4009f53d8bf2fef33f076f5b593064884088eb3dce8d14e23f86d724cef216b640befe8437493d0c40d4ef44f7ef9d7f405136529c6e5c1040771e60fc26a36a405928fb92369907406eaab78f3e29714086518278fc540540235a972d82406f40bbc574315a390b40d1966e2bfd3f6f400dc3c0db5c3d0140037e9ff878097a400a7fb8ee5e5505409d1156f0f13f6f4009ae66ef2a7a0c40a3bb2b3aa39b6e4018ac57c614a207405b22ac4d00406f4072618e5af29d0f402bc6993427f36840595a38a65c5505407e208748f53f6f40afca2ed1f7f5054039cf1f4ef43f6f4071773c256ad526403025d769f9611dc0b4bc4610bfb44d401a1f88cd9a731a404464efc8dd8811c0c7929e74d779604030617ad122e7f83facd51a243d0509c0373f6250af2f8d40eba54909c59bf33fc8b7f8370f1104c0882a6aa9d1f79040f86f49755dafed3f80b664a05eae17c0a851ca030285894037ddeacc8583fc3f5a6c49fa5c40f1bf7d3f624052678d4088c627e84a3611407fe84718257311c097f3f2f565407040dadcba1291c8f93fdb0ef3d75aaf16c0f27d94649b39804071773c256ad526403025d769f9611dc0b4bc4610bfb44d40d954932c1dfc0340007914b9665fdcbfed86abe85e009a4009f53d8bf2fef33f9a649e43363509c0076f5b593064884088eb3dce8d14e23f40e94a52242fd8bf86d724cef216b640befe8437493d0c401081f5cf8a85ebbfd4ef44f7ef9d7f405136529c6e5c10404464efc8dd8811c0771e60fc26a36a405928fb9236990740f208591da1a113c06eaab78f3e29714086518278fc54054000000000000018c0235a972d82406f40bbc574315a390b40c3eae64add3510c0d1966e2bfd3f6f400dc3c0db5c3d01404401fef2b3770dc0037e9ff878097a400a7fb8ee5e55054000000000000018c09d1156f0f13f6f4009ae66ef2a7a0c4088c8de91bb110fc0a3bb2b3aa39b6e4018ac57c614a20740be908cf72a7f14c05b22ac4d00406f4072618e5af29d0f40928ad546ac6c14c02bc6993427f36840595a38a65c55054000000000000018c07e208748f53f6f40afca2ed1f7f5054008bf9facb9f816c039cf1f4ef43f6f40010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101010101000000000000f07f3da1901d675ae23f071def812fdee43f3cb62b8c6230e03f7a4b8f707202df3fe9245d1aff63db3f8465834b3436da3f955095f940fad53f000000000000000065361bf8b7cde43f761217774f0cda3fcd85dc355d99de3f695981aeee0cd03f7a89170f696dd33f9533366cd6a0c13f31c318a86531cb3f0bd1ab079ef3c63fe5bf82e5f050c43f5be873f95bb5c13f3504d5bde03a9a3f6f6e10da582eb53fa20d426223e5ca3f00c084676014f83eab082400eefa973f7d12d7fe2004b082a4fb3ca57924e19abe4e31b29790f99d7c5fc61beeacd4b3a1c2b2d4b64184c49cb81f69c4f490d0c7f1948c1286ded2baf754e62b4244dc5d194adff295dfe3df9cbe515f379cfb42f2280af7dce8fea83c9e292f1fd5181157c3e177a9891a63989e40aef2231c585bc15c26696d2a3e447a6164a4f2306e74baff59980035e8c59359a7866c362da9ad21b3a2da3ae9d476477fe8e3588d055cc78ac65463758eeac0fdf3487432d768cc52b8047cffb6ad0bb0a5677e62a69b70017e1140dcf53660936870407b886ea217a722c00000000000000000b453e2a99f0223c0000000000000f03f000000000000f03ffca9f1d24d62503ffca9f1d24d62503ffca9f1d24d62503ffca9f1d24d62503f000000000000f03f000000000000f03ffca9f1d24d62503ffca9f1d24d62503ffca9f1d24d62503ffca9f1d24d62503f0000000000000000010000000000000002000000000000000300000000000000cfe980188634d73f000000000000f03fcdccccccccccec3f000000000000e83fbc5ee0d0d202d93fa2007ff9d9bbe63fcdccccccccccec3f000000000000d03fd301e8765694db3fbe908cf72a7fec3fcdccccccccccec3f000000000000e83fcfe980188634d73f000000000000f03fcdccccccccccec3f000000000000e83f595a38a65c55054000000000000018c07e208748f53f6f400dc3c0db5c3d01404401fef2b3770dc0037e9ff878097a4018ac57c614a20740be908cf72a7f14c05b22ac4d00406f40595a38a65c55054000000000000018c07e208748f53f6f409a9999999999c93f000000000000e03f000000000000e03f000000000000e03f3f50f9da1cfac33f65f04a9b65d8953fcd97a14dc9c7234013aaebaf06c8b03f544ab9973022d33fda03af035433883f3f50f9da1cfac33fca66d18f71d8953f000000000000000000000000000000000000000000000000000000000000000020db35478754d03f9892ebb4fcb02140000000000000f03f000000000000f03f903471cb562cccbf7fe847182573154000000000000000000000000000000000903471cb562cccbf7fe847182573154000000000000000000000000000000000903471cb562cccbf7fe84718257315400000000000000000000000000000000030d553730fe3f7bfdb0ef3d75aaf1c40000000000000f03f000000000000f03f70b96d40fa2701c080b664a05eae1f400000000000000040000000000000f03fdcc158589635efbfd66a0d929e8210400000000000000000000000000000f03f161dab955c4ee6bf2db6247d2ea00c400000000000000840000000000000f03f5287366f42d7f4bfe45bfc9b8708124000000000000000400000000000000000084ebcb161d3dbbf4394ee8b96da1c4098839e5f27850440b1ba58b7805af53f78e7d51cc87801c02dfed60734ea144082c4e5e932bffc3fc8e250d2ed04d8bf7c47dbd0d567d8bf6ca498a9c4481f400098704db7b70340c07f6f7ef8ad943f309b69cf2653cb3f409c924eca4d144080f2aa8e806f0040df635fced218f03f010000000000000002000000000000000200000000000000020000000000000003000000000000000400000000000000050000000000000006000000000000000700000000000000080000000000000009000000000000000a000000000000000b0000000000000002000000000000000000000000000000010000000000000002000000000000000100000000000000000000000000000002000000000000000000000000000000020000000000000000000000000000000100000000000000000000000000000002000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000001010101000000000000000000ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff20db35478754d03f9892ebb4fcb02140000000000000f03f000000000000f03fc03b0a27c08ba4bf4464efc8dd881b4000000000000008400000000000000000dcc158589635efbfd66a0d929e8210400000000000000000000000000000f03f5287366f42d7f4bfe45bfc9b870812400000000000000040000000000000000070b96d40fa2701c080b664a05eae1f400000000000000040000000000000f03f161dab955c4ee6bf2db6247d2ea00c400000000000000840000000000000f03f903471cb562cccbf7fe84718257315400000000000000000000000000000000030d553730fe3f7bfdb0ef3d75aaf1c40000000000000f03f000000000000f03f20db35478754d03f9892ebb4fcb02140000000000000f03f000000000000f03ff80684eefe8de13f401e45aed917f73f000000000000000000000000000000006202ed28b07ff9bf4d32cf219b9a184000000000000010400000000000000000d5d2671a8637f3bf50ba9214c90bfe3f000000000000f03f000000000000000040f812298140a93f4460fdb362e10a400000000000000840000000000000f03fb04fd73944a8e0bf4464efc8dd881b400000000000000840000000000000f03f122fda2f2d77edbff208591da1a11d400000000000000840000000000000f03f1cc5b8979d76f3bf00000000000022400000000000001040000000000000f03ffe21366dd251e7bfc3eae64add351c400000000000001040000000000000f03f13e5bc2f1a1cf2bfa2007ff9d9bb1a400000000000001040000000000000000097f186be5376f3bf000000000000224000000000000010400000000000000000584e5962851ae5bf4464efc8dd881b400000000000001040000000000000f03f3db7350aab2ff0bf5f48c67b953f20400000000000001040000000000000f03ffa6458f54ff3e4bf928ad546ac6c1e4000000000000008400000000000000000515fe6745576f3bf00000000000022400000000000001040000000000000f03f4b3d9bf4e688f2bf84df4fd65c7c21400000000000001040000000000000f03f71773c256ad52640b4bc4610bfb44d401a1f88cd9a731a40c7929e74d779604030617ad122e7f83f373f6250af2f8d40eba54909c59bf33f882a6aa9d1f79040f86f49755dafed3fa851ca030285894037ddeacc8583fc3f7d3f624052678d4088c627e84a36114097f3f2f565407040dadcba1291c8f93ff27d94649b39804071773c256ad52640b4bc4610bfb44d40d954932c1dfc0340ed86abe85e009a4009f53d8bf2fef33f076f5b593064884088eb3dce8d14e23f86d724cef216b640befe8437493d0c40d4ef44f7ef9d7f405136529c6e5c1040771e60fc26a36a405928fb92369907406eaab78f3e29714086518278fc540540235a972d82406f40bbc574315a390b40d1966e2bfd3f6f400dc3c0db5c3d0140037e9ff878097a400a7fb8ee5e5505409d1156f0f13f6f4009ae66ef2a7a0c40a3bb2b3aa39b6e4018ac57c614a207405b22ac4d00406f4072618e5af29d0f402bc6993427f36840595a38a65c5505407e208748f53f6f40afca2ed1f7f5054039cf1f4ef43f6f40584e5962851ae5bf4464efc8dd881b400000000000001040000000000000f03f584e5962851ae5bf4464efc8dd881b400000000000001040000000000000f03f41a58732614bf1bfd2271477ca22214000000000000010400000000000000000ffffffffffffffff0100000000000000ffffffffffffffff01000000000000000000000000000000bffddb67bdfbe13f00000000000000003c39d2017406e03f0001ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff19000000000000001a00000000000000ff31c588378ce03f4464efc8dd881b400000000000000840000000000000f03fd0eab7e7e8b6d53fd2271477ca2221400000000000000840000000000000000000000000000000000000000000000000000000000000000000000000000000000000
\.


--
-- Data for Name: sessions; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.sessions (id, name, uid, paused, exhausted, budget, proposed, leased, evaluations, failed, imported, next_id, recorded, absorbed, generation, improvements, best_id, best_objective, best_violation, next_expiry, created_at, updated_at, stamp, revision, form, edits, edits_seen, enqueued, retracted, succeeded_at, rebuilt_at, gained_at, gained_objective, gained_violation, stopped, deadline) FROM stdin;
2	assisted	de022d16a00160e6	f	f	90	37	1	35	2	1	39	36	33	5	11	33	2.666666666876458	0	1000003600	1000000000	1000000000	3045758889546574434	1	1	0	0	0	0	33	0	0	\N	\N	\N	\N
5	paper-front	0cba51c4e756cd60	f	f	60	31	2	28	0	0	32	28	20	3	6	15	5.994929176054431	0	1000003600	1000000000	1000000000	0	1	1	0	0	0	0	28	0	0	\N	\N	\N	\N
1	paper	6f0e3a11ebb2ed55	f	f	90	43	1	34	2	1	45	35	32	4	4	24	3.51601997128385	0	1000003600	1000000000	1000000000	3794431599886928756	1	1	0	0	0	0	32	0	0	\N	\N	\N	\N
3	revised	66ed814f692dfa56	f	f	71	21	2	18	0	0	23	18	18	3	2	3	51.91122742629108	0	1000003600	1000000000	1000000000	2551852735246064247	2	2	9	0	2	1	18	18	3	51.91122742629108	0	\N	4102444800
6	noisy	3a5416b2461d0721	f	f	60	26	2	24	0	0	27	24	24	4	6	23	2.6666806207606837	0	1000003600	1000000000	1000000000	1190603294482442651	1	1	0	0	0	0	24	0	0	\N	\N	\N	\N
4	front	f5e4c7709c420cf7	f	f	60	26	2	24	0	0	27	24	24	4	7	24	2.6666668227945607	0	1000003600	1000000000	1000000000	0	1	1	0	0	0	0	24	0	0	\N	\N	\N	\N
\.


--
-- Data for Name: withdrawn_trials; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.withdrawn_trials (session_id, id, generation, attempt, revision, worker, created_at, leased_at, x) FROM stdin;
3	19	3	1	1	node8	1000000000	1000000000	\\x213734b38ba0d33fbc16ca3d9dff1440000000000000f03f000000000000f03f
\.


--
-- Name: sessions_id_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.sessions_id_seq', 6, true);


--
-- Name: alembic_version alembic_version_pkc; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);


--
-- Name: fronts fronts_pk; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.fronts
    ADD CONSTRAINT fronts_pk PRIMARY KEY (session_id);


--
-- Name: generations generations_pk; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.generations
    ADD CONSTRAINT generations_pk PRIMARY KEY (session_id, number);


--
-- Name: improvements improvements_pk; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.improvements
    ADD CONSTRAINT improvements_pk PRIMARY KEY (session_id, number);


--
-- Name: names names_pk; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.names
    ADD CONSTRAINT names_pk PRIMARY KEY (session_id);


--
-- Name: open_trials open_trials_pk; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.open_trials
    ADD CONSTRAINT open_trials_pk PRIMARY KEY (session_id, id);


--
-- Name: receipts receipts_pk; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.receipts
    ADD CONSTRAINT receipts_pk PRIMARY KEY (session_id, request_id);


--
-- Name: results results_pk; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.results
    ADD CONSTRAINT results_pk PRIMARY KEY (session_id, id);


--
-- Name: revisions revisions_pk; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.revisions
    ADD CONSTRAINT revisions_pk PRIMARY KEY (session_id, number);


--
-- Name: searches searches_pk; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.searches
    ADD CONSTRAINT searches_pk PRIMARY KEY (session_id);


--
-- Name: sessions sessions_name_uq; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_name_uq UNIQUE (name);


--
-- Name: sessions sessions_pk; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pk PRIMARY KEY (id);


--
-- Name: withdrawn_trials withdrawn_trials_pk; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.withdrawn_trials
    ADD CONSTRAINT withdrawn_trials_pk PRIMARY KEY (session_id, id);


--
-- Name: results_by_sequence; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX results_by_sequence ON public.results USING btree (session_id, sequence);


--
-- Name: results_failed; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX results_failed ON public.results USING btree (session_id, finished_at) WHERE (error IS NOT NULL);


--
-- Name: fronts fronts_session_id_fk; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.fronts
    ADD CONSTRAINT fronts_session_id_fk FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;


--
-- Name: generations generations_session_id_fk; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.generations
    ADD CONSTRAINT generations_session_id_fk FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;


--
-- Name: improvements improvements_session_id_fk; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.improvements
    ADD CONSTRAINT improvements_session_id_fk FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;


--
-- Name: names names_session_id_fk; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.names
    ADD CONSTRAINT names_session_id_fk FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;


--
-- Name: open_trials open_trials_session_id_fk; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.open_trials
    ADD CONSTRAINT open_trials_session_id_fk FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;


--
-- Name: receipts receipts_session_id_fk; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.receipts
    ADD CONSTRAINT receipts_session_id_fk FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;


--
-- Name: results results_session_id_fk; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.results
    ADD CONSTRAINT results_session_id_fk FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;


--
-- Name: revisions revisions_session_id_fk; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.revisions
    ADD CONSTRAINT revisions_session_id_fk FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;


--
-- Name: searches searches_session_id_fk; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.searches
    ADD CONSTRAINT searches_session_id_fk FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;


--
-- Name: withdrawn_trials withdrawn_trials_session_id_fk; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.withdrawn_trials
    ADD CONSTRAINT withdrawn_trials_session_id_fk FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;


--
-- PostgreSQL database dump complete
--

\unrestrict YzBz6mckuBQ4Xbreq519h7Xb20wk9aiaxLWe4ZQnIRe5Spq1AO8AYHZ7V9tq2FB

