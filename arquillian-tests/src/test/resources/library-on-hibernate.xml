<?xml version="1.0" encoding="UTF-8"?>
<!-- Gives the library Hibernate's hook, and the first version that EclipseLink gives. -->
<entity-mappings xmlns="https://jakarta.ee/xml/ns/persistence/orm" version="3.1">
  <entity class="org.testgraph.container.library.Shelf">
    <entity-listeners>
      <entity-listener class="org.testgraph.HibernatePreRemoveHook"/>
    </entity-listeners>
    <pre-persist method-name="startAtVersionOne"/>
  </entity>
  <entity class="org.testgraph.container.library.Book">
    <pre-persist method-name="startAtVersionOne"/>
  </entity>
</entity-mappings>
