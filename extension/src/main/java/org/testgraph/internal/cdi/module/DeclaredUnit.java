package org.testgraph.internal.cdi.module;

import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.spi.PersistenceUnitInfo;
import java.net.URL;
import java.util.Map;
import org.testgraph.internal.Providers;
import org.testgraph.internal.eclipselink.EclipseLink;
import org.testgraph.internal.hibernate.HibernateOrm;

/**
 * A persistence unit as its descriptor declares it. Its name is unique only within its archive.
 *
 * @param resourceLocal whether the descriptor says outright that the unit does not use JTA
 * @param properties the unit's properties, with its data sources under their standard property
 *     names
 */
public record DeclaredUnit(
    String name, String archive, boolean resourceLocal, Map<String, String> properties) {
  public static final String JTA_DATA_SOURCE = "jakarta.persistence.jtaDataSource";
  public static final String NON_JTA_DATA_SOURCE = "jakarta.persistence.nonJtaDataSource";

  public static boolean hasName(EntityManagerFactory factory, String name) {
    if (Providers.isHibernate(factory)) {
      return name.equals(HibernateOrm.unitNameOf(factory));
    }
    PersistenceUnitInfo info =
        Providers.isEclipseLink(factory) ? EclipseLink.unitOf(factory) : null;
    return info != null && name.equals(info.getPersistenceUnitName());
  }

  /**
   * Whether the provider's own records say that the factory was opened from this descriptor.
   * Hibernate keeps only the unit's name.
   */
  public boolean describes(EntityManagerFactory factory) {
    if (Providers.isHibernate(factory)) {
      return hasName(factory, name);
    }
    PersistenceUnitInfo info =
        Providers.isEclipseLink(factory) ? EclipseLink.unitOf(factory) : null;
    return info != null && isDescribedBy(info);
  }

  public boolean isOpenAlready() {
    return Providers.openUnits().stream().anyMatch(this::isDescribedBy);
  }

  private boolean isDescribedBy(PersistenceUnitInfo info) {
    URL root = info.getPersistenceUnitRootUrl();
    return name.equals(info.getPersistenceUnitName())
        && (root == null || !Locations.areKnownToDiffer(archive, Locations.of(root, "")));
  }
}
