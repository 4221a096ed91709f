package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.util.function.UnaryOperator;
import org.hibernate.Version;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.testgraph.GraphException;
import org.testgraph.internal.hibernate.Linkage;
import org.testgraph.internal.hibernate.Versions;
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
  void justOnePackageKnowsItsQueueCallbacksAndEntryStates() throws Exception {
    String internals =
        "org/hibernate/(engine/spi/(ActionQueue|CollectionEntry|Status)|jpa/event/spi/.*|action/.*)";
    assertThat(Calls.all())
        .filteredOn(
            call ->
                call.owner().matches(internals)
                    || (call.owner().startsWith(HIBERNATE)
                        && call.descriptor().contains("engine/spi/Status;"))
                    || (call.owner().startsWith(HIBERNATE)
                        && call.name().matches("[gs]et(Deleted|Loaded)State")))
        .isNotEmpty()
        .allMatch(call -> call.caller().startsWith(OWN + "internals/"));
  }

  /**
   * Each class of ours and of Hibernate's is defined anew, so that ours extend the changed ones.
   */
  private ClassLoader renaming(String owner, String member) {
    ClassLoader real = getClass().getClassLoader();
    return new ClassLoader(real) {
      @Override
      protected Class<?> loadClass(String wanted, boolean resolve) throws ClassNotFoundException {
        if (!wanted.matches("org\\.(hibernate|testgraph\\.internal)\\..*")) {
          return super.loadClass(wanted, resolve);
        }
        Class<?> loaded = findLoadedClass(wanted);
        if (loaded != null) {
          return loaded;
        }
        try (InputStream file = real.getResourceAsStream(wanted.replace('.', '/') + ".class")) {
          if (file == null) {
            throw new ClassNotFoundException(wanted);
          }
          ClassWriter changed = new ClassWriter(0);
          UnaryOperator<String> rename =
              name -> wanted.endsWith("." + owner) && name.equals(member) ? name + "Anew" : name;
          new ClassReader(file)
              .accept(
                  new ClassVisitor(Opcodes.ASM9, changed) {
                    @Override
                    public MethodVisitor visitMethod(
                        int access,
                        String name,
                        String descriptor,
                        String signature,
                        String[] exceptions) {
                      return super.visitMethod(
                          access, rename.apply(name), descriptor, signature, exceptions);
                    }

                    @Override
                    public FieldVisitor visitField(
                        int access,
                        String name,
                        String descriptor,
                        String signature,
                        Object value) {
                      return super.visitField(
                          access, rename.apply(name), descriptor, signature, value);
                    }
                  },
                  0);
          byte[] bytes = changed.toByteArray();
          return defineClass(wanted, bytes, 0, bytes.length);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    };
  }

  @ParameterizedTest
  @CsvSource({
    "AbstractSaveEventListener, cascadeAfterSave",
    "SessionEventListener, transactionCompletion",
    "FlushEventListener, onFlush",
    "StatefulPersistenceContext, nullifiableEntityKeys",
    "PersistentSet, set"
  })
  void aRenamedOverrideOrPrivateFieldIsRefusedAtTheFirstCall(String owner, String member)
      throws Exception {
    Method check = renaming(owner, member).loadClass(Versions.class.getName()).getMethod("check");

    assertThatThrownBy(() -> check.invoke(null))
        .cause()
        .isInstanceOf(GraphException.class)
        .hasMessageContainingAll("which lacks", member);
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
