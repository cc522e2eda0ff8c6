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
CREATE INDEX `topology_changes_at` ON `topology_changes` (`at`);