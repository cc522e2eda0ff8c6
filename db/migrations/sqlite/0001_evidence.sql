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
CREATE INDEX `entries_absent` ON `entries` (`absent`);--> statement-breakpoint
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
ALTER TABLE `run_io` ADD `checksum` integer;