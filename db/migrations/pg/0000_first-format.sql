CREATE TABLE "assets" (
	"id" bigint PRIMARY KEY NOT NULL,
	"asset_id" text COLLATE "C" NOT NULL,
	"version" text COLLATE "C" NOT NULL,
	"state" text COLLATE "C" NOT NULL,
	"hash" text COLLATE "C" NOT NULL,
	"registered_at" bigint NOT NULL,
	"content" text COLLATE "C" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "audit" (
	"id" bigint PRIMARY KEY NOT NULL,
	"at" bigint NOT NULL,
	"project" text COLLATE "C" NOT NULL,
	"from_state" text COLLATE "C" NOT NULL,
	"to_state" text COLLATE "C" NOT NULL,
	"actor" text COLLATE "C" NOT NULL,
	"reason" text COLLATE "C" NOT NULL,
	"outcome" text COLLATE "C" NOT NULL,
	"gates" text COLLATE "C" NOT NULL,
	"stated" text COLLATE "C",
	"sunset_at" bigint,
	"hash" text COLLATE "C" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "buses" (
	"id" bigint PRIMARY KEY NOT NULL,
	"hash" bigint NOT NULL,
	"scope" bigint NOT NULL,
	"name" text COLLATE "C" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "charge_days" (
	"day" bigint NOT NULL,
	"project" text COLLATE "C" NOT NULL,
	"center" text COLLATE "C" NOT NULL,
	"currency" text COLLATE "C" NOT NULL,
	"charges" bigint NOT NULL,
	"amount" bigint NOT NULL
);
--> statement-breakpoint
CREATE TABLE "charges" (
	"id" text COLLATE "C" PRIMARY KEY NOT NULL,
	"day" bigint NOT NULL,
	"project" text COLLATE "C" NOT NULL,
	"center" text COLLATE "C" NOT NULL,
	"currency" text COLLATE "C" NOT NULL,
	"amount" bigint NOT NULL
);
--> statement-breakpoint
CREATE TABLE "day_tallies" (
	"day" bigint NOT NULL,
	"project" bigint NOT NULL,
	"runs" bigint NOT NULL,
	"failed" bigint NOT NULL,
	"timed" bigint NOT NULL,
	"duration" bigint NOT NULL,
	"written" bigint NOT NULL,
	"costed" bigint NOT NULL,
	"cost" bigint NOT NULL
);
--> statement-breakpoint
CREATE TABLE "edge_tallies" (
	"project" bigint NOT NULL,
	"bus" bigint NOT NULL,
	"role" bigint NOT NULL,
	"runs" bigint NOT NULL,
	"last" bigint NOT NULL
);
--> statement-breakpoint
CREATE TABLE "entries" (
	"id" bigint PRIMARY KEY NOT NULL,
	"bus" bigint NOT NULL,
	"file" bigint NOT NULL,
	"line" bigint NOT NULL,
	"item" bigint,
	"path" bigint,
	"path_key" text COLLATE "C",
	"run_id" text COLLATE "C",
	"run_key" bigint,
	"project" text COLLATE "C",
	"manifest" bigint,
	"manifest_written" text COLLATE "C",
	"time" bigint,
	"unlisted_at" bigint,
	"absent" bigint NOT NULL,
	"run" bigint,
	"written" bigint NOT NULL,
	"age" bigint
);
--> statement-breakpoint
CREATE TABLE "files" (
	"path" bigint PRIMARY KEY NOT NULL,
	"state" text COLLATE "C" NOT NULL,
	"stamp" text COLLATE "C" NOT NULL,
	"wants" bigint NOT NULL,
	"sha" text COLLATE "C",
	"sha_lf" text COLLATE "C",
	"provenance" text COLLATE "C",
	"pending" bigint NOT NULL,
	"seen_at" bigint NOT NULL
);
--> statement-breakpoint
CREATE TABLE "finding_keys" (
	"id" bigint PRIMARY KEY NOT NULL,
	"rule" text COLLATE "C" NOT NULL,
	"project" bigint NOT NULL,
	"bus" bigint,
	"waived_by" text COLLATE "C",
	"waived_until" bigint,
	"enforced" bigint NOT NULL,
	"others" text COLLATE "C" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "finding_tallies" (
	"finding" bigint NOT NULL,
	"job" bigint NOT NULL,
	"runs" bigint NOT NULL,
	"last" bigint NOT NULL
);
--> statement-breakpoint
CREATE TABLE "hour_tallies" (
	"bus" bigint NOT NULL,
	"hour" bigint NOT NULL,
	"status" text COLLATE "C" NOT NULL,
	"verdicts" text COLLATE "C" NOT NULL,
	"runs" bigint NOT NULL,
	"reads" bigint NOT NULL,
	"writes" bigint NOT NULL
);
--> statement-breakpoint
CREATE TABLE "incidents" (
	"id" text COLLATE "C" PRIMARY KEY NOT NULL,
	"state" text COLLATE "C" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "index_files" (
	"id" bigint PRIMARY KEY NOT NULL,
	"bus" text COLLATE "C" NOT NULL,
	"name" text COLLATE "C" NOT NULL,
	"position" text COLLATE "C"
);
--> statement-breakpoint
CREATE TABLE "item_checks" (
	"id" bigint PRIMARY KEY NOT NULL,
	"bus" text COLLATE "C" NOT NULL,
	"file" text COLLATE "C" NOT NULL,
	"stamp" text COLLATE "C" NOT NULL,
	"schema" text COLLATE "C" NOT NULL,
	"problem" text COLLATE "C",
	"line" bigint NOT NULL
);
--> statement-breakpoint
CREATE TABLE "items" (
	"id" bigint PRIMARY KEY NOT NULL,
	"hash" bigint NOT NULL,
	"scope" bigint NOT NULL,
	"name" text COLLATE "C" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "jobs" (
	"id" bigint PRIMARY KEY NOT NULL,
	"hash" bigint NOT NULL,
	"scope" bigint NOT NULL,
	"name" text COLLATE "C" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "manifests" (
	"id" bigint PRIMARY KEY NOT NULL,
	"path" bigint NOT NULL,
	"seen_at" bigint NOT NULL,
	"content" text COLLATE "C" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "meta" (
	"key" text COLLATE "C" PRIMARY KEY NOT NULL,
	"value" text COLLATE "C" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "origins" (
	"id" bigint PRIMARY KEY NOT NULL,
	"name" text COLLATE "C" NOT NULL,
	"given_project" text COLLATE "C" NOT NULL,
	"is_file" bigint NOT NULL,
	"dialect" text COLLATE "C" NOT NULL,
	"position" text COLLATE "C"
);
--> statement-breakpoint
CREATE TABLE "outbox" (
	"id" bigint PRIMARY KEY NOT NULL,
	"message_id" text COLLATE "C" NOT NULL,
	"target" text COLLATE "C" NOT NULL,
	"event" text COLLATE "C" NOT NULL,
	"state" text COLLATE "C" NOT NULL,
	"created_at" bigint NOT NULL,
	"attempts" bigint NOT NULL,
	"due_at" bigint NOT NULL,
	"error" text COLLATE "C"
);
--> statement-breakpoint
CREATE TABLE "paths" (
	"id" bigint PRIMARY KEY NOT NULL,
	"hash" bigint NOT NULL,
	"scope" bigint NOT NULL,
	"name" text COLLATE "C" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "products" (
	"id" bigint PRIMARY KEY NOT NULL,
	"name" text COLLATE "C" NOT NULL,
	"created_at" bigint NOT NULL,
	"content" text COLLATE "C" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "projects" (
	"id" bigint PRIMARY KEY NOT NULL,
	"hash" bigint NOT NULL,
	"scope" bigint NOT NULL,
	"name" text COLLATE "C" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "quarantine" (
	"id" bigint PRIMARY KEY NOT NULL,
	"file" text COLLATE "C" NOT NULL,
	"line" bigint NOT NULL,
	"reason" text COLLATE "C" NOT NULL,
	"hash" bigint NOT NULL,
	"first_seen" bigint NOT NULL,
	"body" text COLLATE "C" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "records" (
	"id" bigint PRIMARY KEY NOT NULL,
	"run_key" bigint NOT NULL,
	"origin" bigint NOT NULL,
	"line" bigint NOT NULL,
	"received_at" bigint NOT NULL,
	"body" text COLLATE "C" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "run_buses" (
	"run" bigint NOT NULL,
	"bus" bigint NOT NULL,
	"project" bigint NOT NULL,
	"ts" bigint NOT NULL,
	"status" text COLLATE "C" NOT NULL,
	"reads" bigint NOT NULL,
	"writes" bigint NOT NULL
);
--> statement-breakpoint
CREATE TABLE "run_io" (
	"run" bigint NOT NULL,
	"role" bigint NOT NULL,
	"bus" bigint,
	"item" bigint,
	"path" bigint,
	"project" bigint NOT NULL,
	"ts" bigint NOT NULL,
	"rootless" bigint NOT NULL,
	"counts" bigint NOT NULL,
	"checksum" bigint
);
--> statement-breakpoint
CREATE TABLE "runs" (
	"id" bigint PRIMARY KEY NOT NULL,
	"uid" text COLLATE "C" NOT NULL,
	"run_key" bigint NOT NULL,
	"run_id" text COLLATE "C" NOT NULL,
	"project" bigint NOT NULL,
	"job" bigint NOT NULL,
	"status" text COLLATE "C" NOT NULL,
	"ts" bigint NOT NULL,
	"ts_start" bigint,
	"ts_end" bigint,
	"last_seen" bigint,
	"verdicts" text COLLATE "C" NOT NULL,
	"written" bigint NOT NULL,
	"cost" bigint
);
--> statement-breakpoint
CREATE TABLE "sample_days" (
	"day" bigint NOT NULL,
	"project" text COLLATE "C" NOT NULL,
	"measure" text COLLATE "C" NOT NULL,
	"sealed" bigint NOT NULL
);
--> statement-breakpoint
CREATE TABLE "samples" (
	"id" text COLLATE "C" PRIMARY KEY NOT NULL,
	"project" text COLLATE "C" NOT NULL,
	"ts" bigint NOT NULL,
	"measure" text COLLATE "C" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "series" (
	"id" text COLLATE "C" PRIMARY KEY NOT NULL,
	"ts" bigint NOT NULL,
	"point" text COLLATE "C" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "sign_ins" (
	"hash" text COLLATE "C" PRIMARY KEY NOT NULL,
	"token" text COLLATE "C" NOT NULL,
	"expires_at" bigint NOT NULL
);
--> statement-breakpoint
CREATE TABLE "snapshots" (
	"id" text COLLATE "C" PRIMARY KEY NOT NULL,
	"projects" bigint NOT NULL,
	"edges" bigint NOT NULL,
	"content" text COLLATE "C" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "tokens" (
	"id" text COLLATE "C" PRIMARY KEY NOT NULL,
	"hash" text COLLATE "C" NOT NULL,
	"scope" text COLLATE "C" NOT NULL,
	"project" text COLLATE "C",
	"name" text COLLATE "C",
	"created_at" bigint NOT NULL,
	"revoked_at" bigint
);
--> statement-breakpoint
CREATE TABLE "topology_changes" (
	"id" bigint PRIMARY KEY NOT NULL,
	"at" bigint NOT NULL,
	"snapshot" text COLLATE "C" NOT NULL
);
--> statement-breakpoint
CREATE TABLE "violations" (
	"run" bigint NOT NULL,
	"finding" bigint NOT NULL,
	"job" bigint NOT NULL,
	"ts" bigint NOT NULL,
	"shown_at" bigint NOT NULL,
	"seen" text COLLATE "C" NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX "assets_version" ON "assets" USING btree ("asset_id","version");--> statement-breakpoint
CREATE INDEX "audit_project" ON "audit" USING btree ("project");--> statement-breakpoint
CREATE INDEX "buses_hash" ON "buses" USING btree ("hash");--> statement-breakpoint
CREATE UNIQUE INDEX "charge_days_key" ON "charge_days" USING btree ("day","project","center","currency");--> statement-breakpoint
CREATE UNIQUE INDEX "day_tallies_key" ON "day_tallies" USING btree ("day","project");--> statement-breakpoint
CREATE UNIQUE INDEX "edge_tallies_key" ON "edge_tallies" USING btree ("project","bus","role");--> statement-breakpoint
CREATE INDEX "entries_file" ON "entries" USING btree ("file","line");--> statement-breakpoint
CREATE INDEX "entries_item" ON "entries" USING btree ("item");--> statement-breakpoint
CREATE INDEX "entries_path" ON "entries" USING btree ("path");--> statement-breakpoint
CREATE INDEX "entries_manifest" ON "entries" USING btree ("manifest");--> statement-breakpoint
CREATE INDEX "entries_run_key" ON "entries" USING btree ("run_key");--> statement-breakpoint
CREATE INDEX "entries_run" ON "entries" USING btree ("run");--> statement-breakpoint
CREATE INDEX "entries_absent" ON "entries" USING btree ("bus") WHERE absent = 1;--> statement-breakpoint
CREATE INDEX "entries_unwritten" ON "entries" USING btree ("bus","written") WHERE written = 0;--> statement-breakpoint
CREATE INDEX "entries_age" ON "entries" USING btree ("bus","age") WHERE unlisted_at is null;--> statement-breakpoint
CREATE INDEX "files_pending" ON "files" USING btree ("pending");--> statement-breakpoint
CREATE UNIQUE INDEX "finding_tallies_key" ON "finding_tallies" USING btree ("finding","job");--> statement-breakpoint
CREATE UNIQUE INDEX "hour_tallies_key" ON "hour_tallies" USING btree ("bus","hour","status","verdicts");--> statement-breakpoint
CREATE INDEX "index_files_name" ON "index_files" USING btree ("name");--> statement-breakpoint
CREATE INDEX "item_checks_problem" ON "item_checks" USING btree ("id") WHERE problem is not null;--> statement-breakpoint
CREATE INDEX "items_hash" ON "items" USING btree ("hash");--> statement-breakpoint
CREATE INDEX "jobs_hash" ON "jobs" USING btree ("hash");--> statement-breakpoint
CREATE INDEX "manifests_path" ON "manifests" USING btree ("path");--> statement-breakpoint
CREATE UNIQUE INDEX "origins_name" ON "origins" USING btree ("name","given_project");--> statement-breakpoint
CREATE INDEX "outbox_state" ON "outbox" USING btree ("state","target","id");--> statement-breakpoint
CREATE INDEX "paths_hash" ON "paths" USING btree ("hash");--> statement-breakpoint
CREATE INDEX "projects_hash" ON "projects" USING btree ("hash");--> statement-breakpoint
CREATE INDEX "quarantine_file" ON "quarantine" USING btree ("file","line");--> statement-breakpoint
CREATE INDEX "quarantine_hash" ON "quarantine" USING btree ("hash");--> statement-breakpoint
CREATE INDEX "records_run_key" ON "records" USING btree ("run_key");--> statement-breakpoint
CREATE INDEX "run_buses_run" ON "run_buses" USING btree ("run");--> statement-breakpoint
CREATE INDEX "run_buses_bus" ON "run_buses" USING btree ("bus","ts","run");--> statement-breakpoint
CREATE INDEX "run_io_run" ON "run_io" USING btree ("run");--> statement-breakpoint
CREATE INDEX "run_io_path" ON "run_io" USING btree ("path","role","ts") WHERE path is not null;--> statement-breakpoint
CREATE INDEX "run_io_item" ON "run_io" USING btree ("item","role","ts") WHERE item is not null;--> statement-breakpoint
CREATE INDEX "run_io_bus" ON "run_io" USING btree ("bus","ts") WHERE bus is not null;--> statement-breakpoint
CREATE INDEX "runs_run_key" ON "runs" USING btree ("run_key");--> statement-breakpoint
CREATE INDEX "runs_ts" ON "runs" USING btree ("ts");--> statement-breakpoint
CREATE INDEX "runs_project" ON "runs" USING btree ("project","ts");--> statement-breakpoint
CREATE INDEX "runs_job" ON "runs" USING btree ("job","ts");--> statement-breakpoint
CREATE INDEX "runs_status" ON "runs" USING btree ("status","ts") WHERE status <> 'success';--> statement-breakpoint
CREATE INDEX "runs_project_status" ON "runs" USING btree ("project","status","ts") WHERE status <> 'success';--> statement-breakpoint
CREATE UNIQUE INDEX "sample_days_key" ON "sample_days" USING btree ("day","project");--> statement-breakpoint
CREATE INDEX "samples_ts" ON "samples" USING btree ("ts");--> statement-breakpoint
CREATE INDEX "samples_project" ON "samples" USING btree ("project","ts");--> statement-breakpoint
CREATE UNIQUE INDEX "tokens_hash" ON "tokens" USING btree ("hash");--> statement-breakpoint
CREATE INDEX "topology_changes_at" ON "topology_changes" USING btree ("at");--> statement-breakpoint
CREATE INDEX "violations_run" ON "violations" USING btree ("run");--> statement-breakpoint
CREATE INDEX "violations_finding" ON "violations" USING btree ("finding","ts");