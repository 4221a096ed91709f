<?xml version="1.0" encoding="UTF-8"?>
<!-- Only Hibernate reads this file, so that one EAR runs on both providers. -->
<entity-mappings xmlns="https://jakarta.ee/xml/ns/persistence/orm" version="3.1">
  <!-- It takes the place of the annotation's PreRemoveHook, which needs EclipseLink. -->
  <entity class="org.testgraph.demo.domain.Parent">
    <entity-listeners>
      <entity-listener class="org.testgraph.HibernatePreRemoveHook"/>
    </entity-listeners>
  </entity>
  <entity class="org.testgraph.demo.domain.Config">
    <pre-persist method-name="startAtVersionOne"/>
  </entity>
</entity-mappings>
