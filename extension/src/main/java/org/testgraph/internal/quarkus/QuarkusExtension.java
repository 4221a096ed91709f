package org.testgraph.internal.quarkus;

import jakarta.enterprise.inject.Vetoed;
import jakarta.enterprise.inject.build.compatible.spi.BuildCompatibleExtension;
import jakarta.enterprise.inject.build.compatible.spi.ClassConfig;
import jakarta.enterprise.inject.build.compatible.spi.Discovery;
import jakarta.enterprise.inject.build.compatible.spi.Enhancement;
import jakarta.enterprise.inject.build.compatible.spi.MetaAnnotations;
import jakarta.enterprise.inject.build.compatible.spi.ScannedClasses;
import jakarta.enterprise.inject.build.compatible.spi.SkipIfPortableExtensionPresent;
import jakarta.enterprise.util.Nonbinding;
import jakarta.inject.Singleton;
import org.testgraph.TestGraph;
import org.testgraph.internal.cdi.TestGraphExtension;

/**
 * Adds the producers while Quarkus builds the application. A full CDI container skips this
 * extension.
 */
@SkipIfPortableExtensionPresent(TestGraphExtension.class)
public final class QuarkusExtension implements BuildCompatibleExtension {

  /** Makes the qualifier's unit name non-binding, so that one producer answers to every name. */
  @Discovery
  public void discover(ScannedClasses classes, MetaAnnotations annotations) {
    classes.add(TestGraph.class.getName());
    classes.add(PersisterProducer.class.getName());
    annotations
        .addQualifier(TestGraph.class)
        .methods()
        .forEach(member -> member.addAnnotation(Nonbinding.class));
  }

  @Enhancement(types = PersisterProducer.class)
  public void makeItABean(ClassConfig producer) {
    producer
        .removeAnnotation(annotation -> annotation.name().equals(Vetoed.class.getName()))
        .addAnnotation(Singleton.class);
  }
}
