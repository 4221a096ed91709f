package org.testgraph.internal.create;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.testgraph.internal.create.value.Candidates;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;

/**
 * The optional attributes that one attempt fills too, because the application's own code has failed
 * without them. It is immutable.
 *
 * @param isRetry whether an attempt has failed; then nothing is left to the callbacks
 */
record Extras(boolean isRetry, Set<Name> names) {
  static final Extras NONE = new Extras(false, Set.of());

  private record Name(EntityType type, String attribute) {}

  List<String> namesOf(EntityType type) {
    return names.stream().filter(name -> name.type == type).map(Name::attribute).toList();
  }

  /** What to try next for these types, from the least to the most. */
  List<Extras> candidates(Collection<EntityType> suspects) {
    Set<Extras> candidates = new LinkedHashSet<>(List.of(new Extras(true, names)));
    for (EntityType type : suspects) {
      List<String> links =
          type.associations().stream()
              .filter(each -> !each.is(Flag.MANY) && !each.is(Flag.REQUIRED))
              .filter(each -> each.storage() != Storage.ENTRY)
              .filter(each -> !each.target().isAssignableFrom(type.javaType()))
              .map(Association::name)
              .toList();
      List<String> values =
          type.attributes().stream()
              .filter(
                  each ->
                      each.role() == Role.EMBEDDED
                          || (each.role() == Role.BASIC && Candidates.arePlain(each)))
              .map(Attribute::name)
              .toList();
      links.forEach(link -> candidates.add(with(type, List.of(link))));
      candidates.addAll(
          List.of(with(type, values), with(type, links), with(type, links).with(type, values)));
    }
    candidates.remove(this);
    return List.copyOf(candidates);
  }

  private Extras with(EntityType type, List<String> attributes) {
    Set<Name> more = new HashSet<>(names);
    attributes.forEach(name -> more.add(new Name(type, name)));
    return new Extras(true, more);
  }
}
