import * as store from "#store";
import { claimsOf } from "../accounts/match-account.ts";
import {
  confirmAccountLink,
  recordMatches,
  linkNewPeople,
  newAccountLink,
} from "../accounts/account-links.ts";
import type { Handlers } from "../handler-types.ts";
import { addressesAt, requirePublicUrl } from "../lti/addresses.ts";
import { pendingCourseLinkCookie } from "../lti/pending-course-link.ts";
import { PlatformError } from "../lti/http.ts";
import { requireCourseLink, requireService } from "../lti/course-link.ts";
import { PlatformClient } from "../lti/platform-client.ts";
import { createRegistrationUrl } from "../lti/registration.ts";
import { planSync } from "../lti/sync-plan.ts";
import { warningsAboutTeachersListedAsStudents } from "../lti/teaching-students.ts";
import { Refusal } from "../refusal.ts";
import { recordRosterChanges, requireSamePlan } from "./roster.ts";

export const courseSiteHandlers = {
  async getCourseSite(call) {
    const { db, publicUrl, request } = call;
    // When a teacher opens Umix Grader from a Canvas or Moodle course that is not linked yet, a
    // cookie stores that course and the teacher's account there. The API calls this an `offer`.
    const offer = await pendingCourseLinkCookie(call).read(request);
    return {
      addresses: publicUrl === undefined ? null : addressesAt(publicUrl),
      platforms: await store.listPlatforms(db),
      course: (await store.findLinkedCourse(db)) ?? null,
      offer: offer
        ? { ...offer, account: { ...offer.account, claims: claimsOf(offer.account) } }
        : null,
      warnings: await warningsAboutTeachersListedAsStudents(db),
    };
  },

  inviteRegistration: async (call) => ({
    url: await createRegistrationUrl(call, call.caller.login),
  }),

  addPlatform: ({ db, caller, body, publicUrl }) =>
    store.inTransaction(db, async (trx) => {
      requirePublicUrl(publicUrl);
      const after = await store.savePlatform(trx, body);
      await store.recordChanges(trx, caller.id, [{ action: "lti.register", after }]);
      return after;
    }),

  removePlatform: ({ db, caller, params }) =>
    store.inTransaction(db, async (trx) => {
      const before = await store.findPlatform(trx, params.id);
      if (before === undefined)
        throw new Refusal("not-found", `There is no platform ${params.id}.`);
      await store.deletePlatform(trx, before.id);
      await store.recordChanges(trx, caller.id, [{ action: "lti.remove", before }]);
      return { done: true };
    }),

  async linkCourse(call) {
    const { db, caller, request, reply, now } = call;
    const { platformId, contextId, tiesAccount } = call.body;
    const cookie = pendingCourseLinkCookie(call);
    const courseInCookie = await cookie.read(request);
    const offer =
      courseInCookie?.course.platformId === platformId &&
      courseInCookie.course.contextId === contextId
        ? courseInCookie
        : undefined;
    await store.withPeopleLock(db, async (trx) => {
      if ((await store.findPlatform(trx, platformId)) === undefined) {
        throw new Refusal("not-found", `There is no platform ${platformId}.`);
      }
      const before = await store.findLinkedCourse(trx);
      const after = offer?.course ?? {
        platformId,
        contextId,
        title: null,
        membersUrl: null,
        lineItemsUrl: null,
      };
      await store.linkCourse(trx, after, now());
      await store.recordChanges(trx, caller.id, [{ action: "lti.link", before, after }]);
      // If the caller asked for it (`tiesAccount`), their Canvas or Moodle account is linked to
      // them too, so that they can sign in with it.
      if (!offer || !tiesAccount) return;
      const [accountLink] = await store.listAccountLinks(trx, offer.account);
      if (accountLink?.state !== "tied")
        await confirmAccountLink(
          trx,
          caller.id,
          newAccountLink(offer.account, caller.id, "self"),
          "self",
        );
    });
    cookie.clear(reply);
    return { done: true };
  },

  unlinkCourse: ({ db, caller }) =>
    store.inTransaction(db, async (trx) => {
      const before = (await requireCourseLink(trx)).course;
      await store.deleteLinkedCourse(trx);
      await store.recordChanges(trx, caller.id, [{ action: "lti.unlink", before }]);
      return { done: true };
    }),

  async syncRoster({ db, caller, body: { dryRun, deactivateMissing, planId }, limits }) {
    const { course, platform } = await requireCourseLink(db);
    const members = await new PlatformClient(db, platform)
      .members(requireService(course.membersUrl, "roster"), course.contextId)
      .catch((error: unknown) => {
        if (!(error instanceof PlatformError)) throw error;
        throw new Refusal(
          "conflict",
          `The roster could not be fetched in full, so nothing was changed. ${error.message}`,
        );
      });
    if (members.length > limits.rosterRows)
      throw new Refusal(
        "too-large",
        `The course site's roster has ${members.length} people, and the limit is ${limits.rosterRows}. Nothing was changed.`,
      );

    return store.withPeopleLock(db, async (trx) => {
      const people = await store.listPeople(trx);
      const accountLinks = await store.listAccountLinks(trx);
      const { matches, newcomers, ...plan } = planSync(platform, members, {
        people,
        accountLinks,
        deactivateMissing,
      });
      plan.warnings.push(...(await warningsAboutTeachersListedAsStudents(trx)));
      if (dryRun) return { ...plan, applied: false };
      requireSamePlan(planId, plan);
      const ids = await store.savePeople(
        trx,
        plan.changes.map(({ after }) => after),
      );
      await recordRosterChanges(trx, caller.id, plan, ids);
      await recordMatches(trx, caller.id, matches);
      await linkNewPeople(
        trx,
        caller.id,
        newcomers.map(({ account, login }) => ({ account, personId: ids.get(login) as number })),
      );
      return { ...plan, applied: true };
    });
  },
} satisfies Partial<Handlers>;
