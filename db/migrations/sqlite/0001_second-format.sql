DROP INDEX `charge_days_key`;--> statement-breakpoint
CREATE INDEX `charge_days_day` ON `charge_days` (`day`,`project`);--> statement-breakpoint
CREATE TABLE `__new_charges` (
	`id` integer PRIMARY KEY NOT NULL,
	`key` text NOT NULL,
	`day` integer NOT NULL,
	`project` text NOT NULL,
	`center` text NOT NULL,
	`currency` text NOT NULL,
	`amount` integer NOT NULL,
	`period` integer,
	`invoice` integer,
	`content` integer,
	`source` integer
);
--> statement-breakpoint
-- An id of format 1 is the key, a dot, and a counter.
INSERT INTO `__new_charges`("key", "day", "project", "center", "currency", "amount") SELECT substr("id", 1, 24), "day", "project", "center", "currency", "amount" FROM `charges`;--> statement-breakpoint
DROP TABLE `charges`;--> statement-breakpoint
ALTER TABLE `__new_charges` RENAME TO `charges`;--> statement-breakpoint
CREATE INDEX `charges_key` ON `charges` (`key`);--> statement-breakpoint
CREATE TABLE `lineage_tallies` (
	`dataset` integer NOT NULL,
	`bus` integer NOT NULL,
	`job` integer NOT NULL,
	`role` integer NOT NULL,
	`runs` integer NOT NULL,
	`last` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `lineage_tallies_key` ON `lineage_tallies` (`dataset`,`bus`,`job`,`role`);--> statement-breakpoint
CREATE INDEX `lineage_tallies_job` ON `lineage_tallies` (`job`,`role`,`last`);--> statement-breakpoint
CREATE INDEX `lineage_tallies_repeated` ON `lineage_tallies` (`job`) WHERE runs > 1;--> statement-breakpoint
CREATE TABLE `datasets` (
	`id` integer PRIMARY KEY NOT NULL,
	`hash` integer NOT NULL,
	`scope` integer NOT NULL,
	`name` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `datasets_hash` ON `datasets` (`hash`);--> statement-breakpoint
ALTER TABLE `runs` ADD `datasets` text;--> statement-breakpoint
ALTER TABLE `runs` ADD `parent` integer;--> statement-breakpoint
ALTER TABLE `runs` ADD `lost_after` integer;--> statement-breakpoint
CREATE INDEX `runs_parent` ON `runs` (`parent`) WHERE parent is not null;