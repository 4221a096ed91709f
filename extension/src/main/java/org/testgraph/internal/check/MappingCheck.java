package org.testgraph.internal.check;

import jakarta.persistence.criteria.CriteriaQuery;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.testgraph.Finding;
import org.testgraph.GraphException;
import org.testgraph.internal.create.Creation;
import org.testgraph.internal.create.Sample;
import org.testgraph.internal.create.value.Candidates;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.support.Log;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.sql.SqlStore;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.store.CallbackFailures;

/** One {@code checkMapping}. */
public final class MappingCheck {
  private final Trials trials;
  private final Creation.Hints hints;
  private final Model model;
  private final Findings findings;

  /** For each type that was tried with only its required values, the failure, if there was one. */
  private final Map<EntityType, Optional<Failure>> tried = new HashMap<>();

  private final Map<EntityType, Set<EntityType>> ancestors = new HashMap<>();

  public MappingCheck(Trials trials, Creation.Hints hints, Model model) {
    this.trials = trials;
    this.hints = hints;
    this.model = model;
    this.findings = new Findings(model);
  }

  public List<Finding> run(List<EntityType> types) {
    Map<EntityType, Set<String>> selfFilled = new HashMap<>();
    types.forEach(type -> selfFilled.put(type, selfFilled(type)));
    List<EntityType> writable = ask(store -> compareWithSchema(store, types, selfFilled));
    for (EntityType type : types) {
      Failure failure = writable.contains(type) ? least(type, findings).orElse(null) : null;
      if (failure == null && writable.contains(type)) {
        tryFull(type);
      } else {
        explain(type, failure);
      }
    }
    return findings.sorted();
  }

  private <T> T ask(Function<SqlStore, T> question) {
    return trials.rolledBack(trial -> trial.call(question));
  }

  /** Returns the types that have tables to write to. */
  private List<EntityType> compareWithSchema(
      SqlStore store, List<EntityType> types, Map<EntityType, Set<String>> selfFilled) {
    Catalog catalog = store.database().catalog();
    List<EntityType> writable = types.stream().filter(type -> isWritable(catalog, type)).toList();
    for (EntityType type : writable) {
      new ColumnChecks(store, type, selfFilled.getOrDefault(type, Set.of()), findings).run();
      new KeyChecks(store, type, findings).run();
    }
    if (catalog.isTurnedOff() || catalog.hasGaps()) {
      throw new GraphException(
          "Cannot check the mapping without the database's schema. Let the database user read the"
              + " metadata, and do not set testgraph.read-schema to false.");
    }
    return writable;
  }

  private static boolean isWritable(Catalog catalog, EntityType type) {
    return !type.has(Trait.READ_ONLY)
        && !type.isAbstract()
        && catalog.view(type.tables().id().table()).isEmpty();
  }

  /** The attributes that a new entity has once its constructor and its callbacks have run. */
  private Set<String> selfFilled(EntityType type) {
    Set<String> names = new HashSet<>();
    try {
      ask(
          store -> {
            Object entity = store.instantiate(type);
            try {
              if (type.has(Trait.PERSIST_CALLBACKS)) {
                store.context().prePersist(entity);
              }
            } finally {
              type.attributes().stream()
                  .filter(each -> each.accessor().get(entity) != null)
                  .forEach(each -> names.add(each.name()));
              type.associations().stream()
                  .filter(each -> !each.is(Flag.MANY) && !each.slot().isNull(entity))
                  .forEach(each -> names.add(each.name()));
            }
            return names;
          });
    } catch (RuntimeException needsMoreValues) {
      Log.LOGGER.log(
          System.Logger.Level.DEBUG,
          "An empty " + type + " cannot be prepared for its insert.",
          needsMoreValues);
    }
    return names;
  }

  /** Tries a row with only the required values, and remembers the outcome. */
  private Optional<Failure> least(EntityType type, Findings notes) {
    Sample sample = new Sample(hints, type, Set.of());
    Optional<Failure> failure = roundTrip(sample, notes);
    tried.put(type, failure);
    ancestors.put(type, sample.ancestors());
    return failure;
  }

  /** How the least row of a type fails, where that type is only needed for another one. */
  private Optional<Failure> failureOf(EntityType type) {
    return tried.containsKey(type) ? tried.get(type) : least(type, new Findings(model));
  }

  private Optional<Failure> roundTrip(Sample sample, Findings notes) {
    return trials.rolledBack(
        trial -> {
          ReadBack.Saved saved;
          try {
            saved =
                trial.call(
                    store ->
                        ReadBack.Saved.of(
                            store, sample.save(store, save -> trial.write(store, save))));
          } catch (RuntimeException thrown) {
            return Optional.of(Failure.ofSave(thrown));
          } catch (StackOverflowError endless) {
            return Optional.of(Failure.ENDLESS);
          }
          try {
            trial.em().clear();
            return trial.call(store -> new ReadBack(store, notes).check(saved, trial.em()::flush))
                ? Optional.empty()
                : Optional.of(
                    new Failure(
                        /* isOfMapping= */ false,
                        "The mapping hides the row that was made up. Give it values that the"
                            + " mapping shows, with withValue."));
          } catch (RuntimeException thrown) {
            return Optional.of(Failure.ofRead(thrown));
          } catch (StackOverflowError endless) {
            return Optional.of(Failure.ENDLESS);
          }
        });
  }

  /**
   * Tries a row with all optional values and links. If that row fails, tries one with only the
   * plain values.
   */
  private void tryFull(EntityType type) {
    List<String> links =
        type.associations().stream()
            .filter(
                link ->
                    link.storage() != Storage.INVERSE
                        && link.storage() != Storage.ENTRY
                        && !link.is(Flag.READ_ONLY))
            .filter(link -> link.is(Flag.MANY) || !link.is(Flag.REQUIRED))
            .filter(
                link ->
                    model.concreteTypes(link.target()).stream()
                        .allMatch(
                            target -> !target.has(Trait.READ_ONLY) && failureOf(target).isEmpty()))
            .map(Association::name)
            .toList();
    List<Attribute> values = ask(store -> optionalValues(store, type));
    Set<String> all = new HashSet<>(links);
    values.forEach(each -> all.add(each.name()));
    Set<String> plain =
        values.stream()
            .filter(
                each ->
                    each.role() == Role.BASIC
                        && !each.name().contains(".")
                        && Candidates.arePlain(each))
            .map(Attribute::name)
            .collect(Collectors.toSet());
    for (Set<String> wanted : new LinkedHashSet<>(List.of(all, plain))) {
      Failure failure = roundTrip(new Sample(hints, type, wanted), findings).orElse(null);
      if (failure == null) {
        return;
      }
      if (failure.isOfMapping()) {
        findings.add(
            Finding.Kind.BROKEN,
            type,
            "",
            "An entity with all its attributes set cannot be saved and read again. Mend the mapping"
                + " or the schema: "
                + failure.reason());
      }
    }
  }

  /** A made-up value in a foreign key would name no row. */
  private static List<Attribute> optionalValues(SqlStore store, EntityType type) {
    Catalog catalog = store.database().catalog();
    Predicate<Column> isInKey =
        column ->
            catalog.keysFrom(column.table()).stream()
                .anyMatch(
                    key ->
                        catalog
                            .column(column)
                            .filter(real -> key.columns().columns().contains(real.column()))
                            .isPresent());
    return store.schema().attributes(type).stream()
        .filter(
            each ->
                each.role() == Role.ELEMENTS
                    || (each.role() == Role.BASIC
                        && (each.javaType().isPrimitive() || !each.limits().required())))
        .filter(
            each ->
                !each.annotations().has("Null")
                    && (each.column() == null || !isInKey.test(each.column())))
        .toList();
  }

  /**
   * Reports a type of which no row was saved; {@code failure} is null if its rows are only ever
   * read.
   */
  private void explain(EntityType type, @Nullable Failure failure) {
    EntityType broken = failure == null || !failure.isOfMapping() ? null : brokenAncestor(type);
    Failure unreadable = failure == null || !failure.isOfMapping() ? tryQuery(type) : null;
    if (unreadable != null) {
      findings.add(
          Finding.Kind.BROKEN,
          type,
          "",
          "The entity cannot be read. Mend the mapping or the schema: " + unreadable.reason());
    } else if (broken != null) {
      findings.add(
          Finding.Kind.NOT_TRIED,
          type,
          "",
          "The entity needs a %s, which is broken. Mend that first.".formatted(broken));
    } else if (failure != null && failure.isOfMapping()) {
      findings.add(
          Finding.Kind.BROKEN,
          type,
          "",
          "The entity cannot be saved and read again. Mend the mapping or the schema: "
              + failure.reason());
    } else if (failure != null) {
      findings.add(
          Finding.Kind.NOT_TRIED,
          type,
          "",
          "No row could be made up, so the entity needs a recipe: " + failure.reason());
    }
  }

  /**
   * A type that this one needs, that does not need this one in turn, and that fails by its mapping.
   */
  private @Nullable EntityType brokenAncestor(EntityType type) {
    return ancestors.getOrDefault(type, Set.of()).stream()
        .sorted(Comparator.comparing(EntityType::toString))
        .filter(other -> other != type && failureOf(other).filter(Failure::isOfMapping).isPresent())
        .filter(other -> !ancestors.getOrDefault(other, Set.of()).contains(type))
        .findFirst()
        .orElse(null);
  }

  /** Returns null unless the database refuses a query for the type. */
  private @Nullable Failure tryQuery(EntityType type) {
    return trials
        .rolledBack(
            trial -> {
              CriteriaQuery<Object> query = trial.em().getCriteriaBuilder().createQuery();
              try {
                trial
                    .em()
                    .createQuery(query.select(query.from(type.javaType())))
                    .setMaxResults(1)
                    .getResultList();
                return Optional.<Failure>empty();
              } catch (RuntimeException thrown) {
                return CallbackFailures.databaseError(thrown).map(error -> Failure.ofRead(thrown));
              }
            })
        .orElse(null);
  }
}
