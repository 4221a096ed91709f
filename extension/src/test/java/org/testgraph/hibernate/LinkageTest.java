package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import org.hibernate.Version;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.testgraph.internal.hibernate.Linkage;
import org.testgraph.testing.Calls;
import org.testgraph.testing.Calls.Call;

/**
 * One jar serves Hibernate 6.6 and 7. This checks every call in it against the version that the
 * tests have.
 */
class LinkageTest {
  private static final String OWN = "org/testgraph/internal/hibernate/";
  private static final String HIBERNATE = "org/hibernate/";

  @Test
  void everyCallIntoHibernateResolves() throws Exception {
    assertThat(Version.getVersionString()).startsWith(System.getProperty("test.hibernate", ""));
    assertThat(Calls.all())
        .filteredOn(call -> call.owner().startsWith(HIBERNATE) || call.owner().startsWith(OWN))
        .isNotEmpty()
        .filteredOn(call -> !Calls.resolves(call))
        .isEmpty();
  }

  @Test
  void onlyOnePackageKnowsHibernate() throws Exception {
    assertThat(Calls.all())
        .filteredOn(call -> call.owner().startsWith(HIBERNATE))
        .extracting(Call::caller)
        .allMatch(caller -> caller.startsWith(OWN));
  }

  @Test
  void eclipseLinkIsNotOnTheClassPath() {
    assertThat(getClass().getResource("/org/eclipse/persistence/Version.class")).isNull();
  }

  /** The first call runs this check. What is taken away here is used only deep inside a write. */
  @ParameterizedTest
  @CsvSource({
    "EntityDeleteAction, false, org.hibernate.action.internal.EntityDeleteAction",
    "ActionQueue, true, org.hibernate.engine.spi.ActionQueue."
  })
  void aMissingClassOrMethodIsFoundBeforehand(String name, boolean hasClass, String reported) {
    ClassLoader real = getClass().getClassLoader();
    assertThat(Linkage.firstMissing(real, OWN + "HibernateOrm", OWN, HIBERNATE)).isEmpty();
    ClassLoader other =
        new ClassLoader(real) {
          @Override
          protected Class<?> loadClass(String wanted, boolean resolve)
              throws ClassNotFoundException {
            if (!wanted.endsWith("." + name)) {
              return super.loadClass(wanted, resolve);
            }
            if (!hasClass) {
              throw new ClassNotFoundException(wanted);
            }
            ClassWriter empty = new ClassWriter(0);
            empty.visit(
                Opcodes.V17,
                Opcodes.ACC_PUBLIC,
                wanted.replace('.', '/'),
                null,
                "java/lang/Object",
                null);
            byte[] bytes = empty.toByteArray();
            return defineClass(wanted, bytes, 0, bytes.length);
          }
        };
    assertThat(Linkage.firstMissing(other, OWN + "HibernateOrm", OWN, HIBERNATE))
        .get()
        .asString()
        .startsWith(reported);
  }
}
