package org.testgraph.property;

import java.util.List;
import java.util.stream.Stream;
import org.testgraph.property.CompanyModel.Badge;
import org.testgraph.property.CompanyModel.Member;
import org.testgraph.property.CompanyModel.Org;
import org.testgraph.property.CompanyModel.Skill;
import org.testgraph.property.CompanyModel.Task;
import org.testgraph.property.CompanyModel.Team;

/** The owning associations of {@link CompanyModel}, written out by hand for the reference. */
enum Relation {
  HEAD(Org.class, "head", Member.class, null),
  ORG(Team.class, "org", Org.class, "teams"),
  TEAM(Member.class, "team", Team.class, "members"),
  MENTOR(Member.class, "mentor", Member.class, "mentees"),
  SKILLS(Member.class, "skills", Skill.class, "members"),
  SPONSOR(Skill.class, "sponsor", Org.class, null),
  OWNER(Task.class, "owner", Member.class, "tasks"),
  BLOCKER(Task.class, "blocker", Task.class, null),
  NEEDS(Task.class, "needs", Skill.class, null),
  WATCHERS(Task.class, "watchers", Team.class, null),
  HOLDER(Badge.class, "holder", Member.class, "badge"),
  ISSUER(Badge.class, "issuer", Org.class, null);

  static final List<Class<?>> TYPES =
      List.of(Org.class, Team.class, Member.class, Skill.class, Task.class, Badge.class);

  final Class<?> from;
  final String attribute;
  final Class<?> to;
  final String inverse;

  Relation(Class<?> from, String attribute, Class<?> to, String inverse) {
    this.from = from;
    this.attribute = attribute;
    this.to = to;
    this.inverse = inverse;
  }

  static List<Relation> of(Class<?> type) {
    return Stream.of(values()).filter(relation -> relation.from == type).toList();
  }

  boolean many() {
    return this == SKILLS || this == WATCHERS;
  }

  boolean required() {
    return this == ORG || this == OWNER || this == ISSUER;
  }

  /** By the rule CASCADE, or by a cascade or orphan removal on the inverse side. */
  boolean ownerGoesWithTarget() {
    return this == TEAM || this == OWNER || this == BLOCKER;
  }

  boolean targetGoesWithOwner() {
    return this == SPONSOR;
  }

  boolean restricts() {
    return this == NEEDS;
  }

  String query() {
    return many()
        ? "SELECT owner, target FROM " + attribute
        : "SELECT id, %2$s_id FROM %1$s WHERE %2$s_id IS NOT NULL"
            .formatted(from.getSimpleName(), attribute);
  }
}
