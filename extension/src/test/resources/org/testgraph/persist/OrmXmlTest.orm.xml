<?xml version="1.0" encoding="UTF-8"?>
<entity-mappings xmlns="https://jakarta.ee/xml/ns/persistence/orm" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
                 xsi:schemaLocation="https://jakarta.ee/xml/ns/persistence/orm https://jakarta.ee/xml/ns/persistence/orm/orm_3_0.xsd"
                 version="3.0">
  <persistence-unit-metadata>
    <persistence-unit-defaults>
      <access>FIELD</access>
      <entity-listeners>
        <entity-listener class="org.testgraph.PreRemoveHook"/>
      </entity-listeners>
    </persistence-unit-defaults>
  </persistence-unit-metadata>
  <entity name="Garden" class="org.testgraph.persist.OrmXmlTest$Garden">
    <attributes>
      <id name="id"><generated-value/></id>
      <one-to-many name="trees" mapped-by="garden"><cascade><cascade-remove/></cascade></one-to-many>
    </attributes>
  </entity>
  <entity name="Tree" class="org.testgraph.persist.OrmXmlTest$Tree">
    <attributes>
      <id name="id"><generated-value/></id>
      <many-to-one name="garden" optional="false"/>
    </attributes>
  </entity>
  <entity name="Nest" class="org.testgraph.persist.OrmXmlTest$Nest">
    <attributes>
      <id name="id"><generated-value/></id>
      <many-to-one name="tree"/>
    </attributes>
  </entity>
</entity-mappings>
