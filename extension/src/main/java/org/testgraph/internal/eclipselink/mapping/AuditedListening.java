package org.testgraph.internal.eclipselink.mapping;

import org.testgraph.internal.eclipselink.settings.Listeners;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.store.Listening;

/** Finds the application's code in the event managers of the descriptors. */
public record AuditedListening(UnitMapping mapping) implements Listening {
  @Override
  public boolean hasPreRemove(EntityType type) {
    return Listeners.hearRemove(mapping.audit(), mapping.descriptor(type));
  }

  @Override
  public boolean hasPreUpdate(EntityType type) {
    return Listeners.hearUpdate(mapping.audit(), mapping.descriptor(type));
  }
}
