CREATE TABLE `entries` (
	`id` integer PRIMARY KEY NOT NULL,
	`bus` integer NOT NULL,
	`file` integer NOT NULL,
	`line` integer NOT NULL,
	`item` integer,
	`path` integer,
	`path_key` text,
	`run_id` text,
	`run_key` integer,
	`project` text,
	`manifest` integer,
	`manifest_written` text,
	`time` integer,
	`unlisted_at` integer,
	`absent` integer NOT NULL,
	`run` integer,
	`written` integer NOT NULL,
	`age` integer
);
--> statement-breakpoint
CREATE INDEX `entries_file` ON `entries` (`file`,`line`);--> statement-breakpoint
CREATE INDEX `entries_item` ON `entries` (`item`);--> statement-breakpoint
CREATE INDEX `entries_path` ON `entries` (`path`);--> statement-breakpoint
CREATE INDEX `entries_manifest` ON `entries` (`manifest`);--> statement-breakpoint
CREATE INDEX `entries_run_key` ON `entries` (`run_key`);--> statement-breakpoint
CREATE INDEX `entries_run` ON `entries` (`run`);--> statement-breakpoint
CREATE INDEX `entries_absent` ON `entries` (`bus`) WHERE absent = 1;--> statement-breakpoint
CREATE INDEX `entries_unwritten` ON `entries` (`bus`,`written`) WHERE written = 0;--> statement-breakpoint
CREATE INDEX `entries_age` ON `entries` (`bus`,`age`) WHERE unlisted_at is null;--> statement-breakpoint
CREATE TABLE `files` (
	`path` integer PRIMARY KEY NOT NULL,
	`state` text NOT NULL,
	`stamp` text NOT NULL,
	`wants` integer NOT NULL,
	`sha` text,
	`sha_lf` text,
	`provenance` text,
	`pending` integer NOT NULL,
	`seen_at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `files_pending` ON `files` (`pending`);--> statement-breakpoint
CREATE TABLE `index_files` (
	`id` integer PRIMARY KEY NOT NULL,
	`bus` text NOT NULL,
	`name` text NOT NULL,
	`position` text
);
--> statement-breakpoint
CREATE INDEX `index_files_name` ON `index_files` (`name`);--> statement-breakpoint
CREATE TABLE `manifests` (
	`id` integer PRIMARY KEY NOT NULL,
	`path` integer NOT NULL,
	`seen_at` integer NOT NULL,
	`content` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `manifests_path` ON `manifests` (`path`);--> statement-breakpoint
CREATE TABLE `charge_days` (
	`day` integer NOT NULL,
	`project` text NOT NULL,
	`center` text NOT NULL,
	`currency` text NOT NULL,
	`charges` integer NOT NULL,
	`amount` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `charge_days_key` ON `charge_days` (`day`,`project`,`center`,`currency`);--> statement-breakpoint
CREATE TABLE `charges` (
	`id` text PRIMARY KEY NOT NULL,
	`day` integer NOT NULL,
	`project` text NOT NULL,
	`center` text NOT NULL,
	`currency` text NOT NULL,
	`amount` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `day_tallies` (
	`day` integer NOT NULL,
	`project` integer NOT NULL,
	`runs` integer NOT NULL,
	`failed` integer NOT NULL,
	`timed` integer NOT NULL,
	`duration` integer NOT NULL,
	`written` integer NOT NULL,
	`costed` integer NOT NULL,
	`cost` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `day_tallies_key` ON `day_tallies` (`day`,`project`);--> statement-breakpoint
CREATE TABLE `edge_tallies` (
	`project` integer NOT NULL,
	`bus` integer NOT NULL,
	`role` integer NOT NULL,
	`runs` integer NOT NULL,
	`last` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `edge_tallies_key` ON `edge_tallies` (`project`,`bus`,`role`);--> statement-breakpoint
CREATE TABLE `finding_tallies` (
	`finding` integer NOT NULL,
	`job` integer NOT NULL,
	`runs` integer NOT NULL,
	`last` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `finding_tallies_key` ON `finding_tallies` (`finding`,`job`);--> statement-breakpoint
CREATE TABLE `hour_tallies` (
	`bus` integer NOT NULL,
	`hour` integer NOT NULL,
	`status` text NOT NULL,
	`verdicts` text NOT NULL,
	`runs` integer NOT NULL,
	`reads` integer NOT NULL,
	`writes` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `hour_tallies_key` ON `hour_tallies` (`bus`,`hour`,`status`,`verdicts`);--> statement-breakpoint
CREATE TABLE `sample_days` (
	`day` integer NOT NULL,
	`project` text NOT NULL,
	`measure` text NOT NULL,
	`sealed` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `sample_days_key` ON `sample_days` (`day`,`project`);--> statement-breakpoint
CREATE TABLE `samples` (
	`id` text PRIMARY KEY NOT NULL,
	`project` text NOT NULL,
	`ts` integer NOT NULL,
	`measure` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `samples_ts` ON `samples` (`ts`);--> statement-breakpoint
CREATE INDEX `samples_project` ON `samples` (`project`,`ts`);--> statement-breakpoint
CREATE TABLE `series` (
	`id` text PRIMARY KEY NOT NULL,
	`ts` integer NOT NULL,
	`point` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `assets` (
	`id` integer PRIMARY KEY NOT NULL,
	`asset_id` text NOT NULL,
	`version` text NOT NULL,
	`state` text NOT NULL,
	`hash` text NOT NULL,
	`registered_at` integer NOT NULL,
	`content` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `assets_version` ON `assets` (`asset_id`,`version`);--> statement-breakpoint
CREATE TABLE `audit` (
	`id` integer PRIMARY KEY NOT NULL,
	`at` integer NOT NULL,
	`project` text NOT NULL,
	`from_state` text NOT NULL,
	`to_state` text NOT NULL,
	`actor` text NOT NULL,
	`reason` text NOT NULL,
	`outcome` text NOT NULL,
	`gates` text NOT NULL,
	`stated` text,
	`sunset_at` integer,
	`hash` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `audit_project` ON `audit` (`project`);--> statement-breakpoint
CREATE TABLE `item_checks` (
	`id` integer PRIMARY KEY NOT NULL,
	`bus` text NOT NULL,
	`file` text NOT NULL,
	`stamp` text NOT NULL,
	`schema` text NOT NULL,
	`problem` text,
	`line` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `item_checks_problem` ON `item_checks` (`id`) WHERE problem is not null;--> statement-breakpoint
CREATE TABLE `products` (
	`id` integer PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`created_at` integer NOT NULL,
	`content` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `snapshots` (
	`id` text PRIMARY KEY NOT NULL,
	`projects` integer NOT NULL,
	`edges` integer NOT NULL,
	`content` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `topology_changes` (
	`id` integer PRIMARY KEY NOT NULL,
	`at` integer NOT NULL,
	`snapshot` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `topology_changes_at` ON `topology_changes` (`at`);--> statement-breakpoint
CREATE TABLE `incidents` (
	`id` text PRIMARY KEY NOT NULL,
	`state` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `outbox` (
	`id` integer PRIMARY KEY NOT NULL,
	`message_id` text NOT NULL,
	`target` text NOT NULL,
	`event` text NOT NULL,
	`state` text NOT NULL,
	`created_at` integer NOT NULL,
	`attempts` integer NOT NULL,
	`due_at` integer NOT NULL,
	`error` text
);
--> statement-breakpoint
CREATE INDEX `outbox_state` ON `outbox` (`state`,`target`,`id`);--> statement-breakpoint
CREATE TABLE `sign_ins` (
	`hash` text PRIMARY KEY NOT NULL,
	`token` text NOT NULL,
	`expires_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `tokens` (
	`id` text PRIMARY KEY NOT NULL,
	`hash` text NOT NULL,
	`scope` text NOT NULL,
	`project` text,
	`name` text,
	`created_at` integer NOT NULL,
	`revoked_at` integer
);
--> statement-breakpoint
CREATE UNIQUE INDEX `tokens_hash` ON `tokens` (`hash`);--> statement-breakpoint
CREATE TABLE `buses` (
	`id` integer PRIMARY KEY NOT NULL,
	`hash` integer NOT NULL,
	`scope` integer NOT NULL,
	`name` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `buses_hash` ON `buses` (`hash`);--> statement-breakpoint
CREATE TABLE `items` (
	`id` integer PRIMARY KEY NOT NULL,
	`hash` integer NOT NULL,
	`scope` integer NOT NULL,
	`name` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `items_hash` ON `items` (`hash`);--> statement-breakpoint
CREATE TABLE `jobs` (
	`id` integer PRIMARY KEY NOT NULL,
	`hash` integer NOT NULL,
	`scope` integer NOT NULL,
	`name` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `jobs_hash` ON `jobs` (`hash`);--> statement-breakpoint
CREATE TABLE `meta` (
	`key` text PRIMARY KEY NOT NULL,
	`value` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `origins` (
	`id` integer PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`given_project` text NOT NULL,
	`is_file` integer NOT NULL,
	`dialect` text NOT NULL,
	`position` text
);
--> statement-breakpoint
CREATE UNIQUE INDEX `origins_name` ON `origins` (`name`,`given_project`);--> statement-breakpoint
CREATE TABLE `paths` (
	`id` integer PRIMARY KEY NOT NULL,
	`hash` integer NOT NULL,
	`scope` integer NOT NULL,
	`name` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `paths_hash` ON `paths` (`hash`);--> statement-breakpoint
CREATE TABLE `projects` (
	`id` integer PRIMARY KEY NOT NULL,
	`hash` integer NOT NULL,
	`scope` integer NOT NULL,
	`name` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `projects_hash` ON `projects` (`hash`);--> statement-breakpoint
CREATE TABLE `quarantine` (
	`id` integer PRIMARY KEY NOT NULL,
	`file` text NOT NULL,
	`line` integer NOT NULL,
	`reason` text NOT NULL,
	`hash` integer NOT NULL,
	`first_seen` integer NOT NULL,
	`body` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `quarantine_file` ON `quarantine` (`file`,`line`);--> statement-breakpoint
CREATE INDEX `quarantine_hash` ON `quarantine` (`hash`);--> statement-breakpoint
CREATE TABLE `records` (
	`id` integer PRIMARY KEY NOT NULL,
	`run_key` integer NOT NULL,
	`origin` integer NOT NULL,
	`line` integer NOT NULL,
	`received_at` integer NOT NULL,
	`body` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `records_run_key` ON `records` (`run_key`);--> statement-breakpoint
CREATE TABLE `finding_keys` (
	`id` integer PRIMARY KEY NOT NULL,
	`rule` text NOT NULL,
	`project` integer NOT NULL,
	`bus` integer,
	`waived_by` text,
	`waived_until` integer,
	`enforced` integer NOT NULL,
	`others` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `run_buses` (
	`run` integer NOT NULL,
	`bus` integer NOT NULL,
	`project` integer NOT NULL,
	`ts` integer NOT NULL,
	`status` text NOT NULL,
	`reads` integer NOT NULL,
	`writes` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `run_buses_run` ON `run_buses` (`run`);--> statement-breakpoint
CREATE INDEX `run_buses_bus` ON `run_buses` (`bus`,`ts`,`run`);--> statement-breakpoint
CREATE TABLE `run_io` (
	`run` integer NOT NULL,
	`role` integer NOT NULL,
	`bus` integer,
	`item` integer,
	`path` integer,
	`project` integer NOT NULL,
	`ts` integer NOT NULL,
	`rootless` integer NOT NULL,
	`counts` integer NOT NULL,
	`checksum` integer
);
--> statement-breakpoint
CREATE INDEX `run_io_run` ON `run_io` (`run`);--> statement-breakpoint
CREATE INDEX `run_io_path` ON `run_io` (`path`,`role`,`ts`) WHERE path is not null;--> statement-breakpoint
CREATE INDEX `run_io_item` ON `run_io` (`item`,`role`,`ts`) WHERE item is not null;--> statement-breakpoint
CREATE INDEX `run_io_bus` ON `run_io` (`bus`,`ts`) WHERE bus is not null;--> statement-breakpoint
CREATE TABLE `runs` (
	`id` integer PRIMARY KEY NOT NULL,
	`uid` text NOT NULL,
	`run_key` integer NOT NULL,
	`run_id` text NOT NULL,
	`project` integer NOT NULL,
	`job` integer NOT NULL,
	`status` text NOT NULL,
	`ts` integer NOT NULL,
	`ts_start` integer,
	`ts_end` integer,
	`last_seen` integer,
	`verdicts` text NOT NULL,
	`written` integer NOT NULL,
	`cost` integer
);
--> statement-breakpoint
CREATE INDEX `runs_run_key` ON `runs` (`run_key`);--> statement-breakpoint
CREATE INDEX `runs_ts` ON `runs` (`ts`);--> statement-breakpoint
CREATE INDEX `runs_project` ON `runs` (`project`,`ts`);--> statement-breakpoint
CREATE INDEX `runs_job` ON `runs` (`job`,`ts`);--> statement-breakpoint
CREATE INDEX `runs_status` ON `runs` (`status`,`ts`) WHERE status <> 'success';--> statement-breakpoint
CREATE INDEX `runs_project_status` ON `runs` (`project`,`status`,`ts`) WHERE status <> 'success';--> statement-breakpoint
CREATE TABLE `violations` (
	`run` integer NOT NULL,
	`finding` integer NOT NULL,
	`job` integer NOT NULL,
	`ts` integer NOT NULL,
	`shown_at` integer NOT NULL,
	`seen` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `violations_run` ON `violations` (`run`);--> statement-breakpoint
CREATE INDEX `violations_finding` ON `violations` (`finding`,`ts`);