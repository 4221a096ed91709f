package org.testgraph.demo.web;

/**
 * The lines of the EJBs and entities that the page shows. A test checks that the sources have them.
 * A line has at most 38 characters, which is what the stylesheet fits into a column.
 */
final class Snippets {
  private static final String BUILD =
      """
      Parent parent = new Parent(name);
      for (String each : childNames) {
        Child child = new Child(each);
        parent.getChildren().add(child);
      }
      """;

  static final String SAVE =
      BUILD
          + """
          return persister.persist(parent);
          """;

  static final String SAVE_PLAIN =
      BUILD
          + """
          em.persist(parent);
          em.flush();
          """;

  static final String PREVIEW =
      """
      Parent parent = find(id);
      return persister
        .preview().remove(parent);
      """;

  static final String DELETE =
      """
      Parent parent = lock(id);
      return persister.remove(parent);
      """;

  static final String ATTACH_HOOK =
      """
      @EntityListeners(PreRemoveHook.class)
      public class Parent
      """;

  static final String DELETE_HOOK =
      """
      // Parent has the PreRemoveHook
      em.remove(parent);
      em.flush();
      """;

  static final String DELETE_PLAIN =
      """
      // What em.remove sends with no hook
      em.createQuery(
        "DELETE FROM Parent p"
        + " WHERE p.id = :id")
        .setParameter("id", id)
        .executeUpdate()
      """;

  static final String MERGE =
      """
      // edited is a detached Config
      return persister.merge(edited);
      """;

  private Snippets() {}
}
