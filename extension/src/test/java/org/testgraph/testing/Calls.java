package org.testgraph.testing;

import java.lang.invoke.MethodType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.testgraph.EntityPersister;

/** Every call in the library's classes, run by a test or not. */
public final class Calls {
  private Calls() {}

  public record Call(String caller, String owner, String name, String descriptor) {}

  public static List<Call> all() throws Exception {
    List<Call> calls = new ArrayList<>();
    try (Stream<Path> files =
        Files.walk(
            Path.of(
                EntityPersister.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI()))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
        ClassReader reader = new ClassReader(Files.readAllBytes(file));
        MethodVisitor collector =
            new MethodVisitor(Opcodes.ASM9) {
              @Override
              public void visitMethodInsn(
                  int opcode, String owner, String name, String descriptor, boolean isInterface) {
                calls.add(new Call(reader.getClassName(), owner, name, descriptor));
              }

              @Override
              public void visitInvokeDynamicInsn(
                  String name, String descriptor, Handle bootstrap, Object... arguments) {
                for (Object argument : arguments) {
                  if (argument instanceof Handle handle
                      && handle.getTag() >= Opcodes.H_INVOKEVIRTUAL) {
                    calls.add(
                        new Call(
                            reader.getClassName(),
                            handle.getOwner(),
                            handle.getName(),
                            handle.getDesc()));
                  }
                }
              }
            };
        reader.accept(
            new ClassVisitor(Opcodes.ASM9) {
              @Override
              public MethodVisitor visitMethod(
                  int access,
                  String name,
                  String descriptor,
                  String signature,
                  String[] exceptions) {
                return collector;
              }
            },
            0);
      }
    }
    return calls;
  }

  public static boolean resolves(Call call) {
    try {
      Class<?> owner =
          Class.forName(call.owner.replace('/', '.'), false, Calls.class.getClassLoader());
      if (call.name.equals("<init>")) {
        return Stream.of(owner.getDeclaredConstructors())
            .anyMatch(
                c ->
                    MethodType.methodType(void.class, c.getParameterTypes())
                        .descriptorString()
                        .equals(call.descriptor));
      }
      return Stream.concat(
              Stream.of(owner.getMethods()),
              Stream.<Class<?>>iterate(owner, Objects::nonNull, Class::getSuperclass)
                  .flatMap(type -> Stream.of(type.getDeclaredMethods())))
          .anyMatch(
              m ->
                  m.getName().equals(call.name)
                      && MethodType.methodType(m.getReturnType(), m.getParameterTypes())
                          .descriptorString()
                          .equals(call.descriptor));
    } catch (ClassNotFoundException e) {
      return false;
    }
  }
}
