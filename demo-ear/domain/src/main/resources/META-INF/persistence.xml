<?xml version="1.0" encoding="UTF-8"?>
<persistence xmlns="https://jakarta.ee/xml/ns/persistence" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
             xsi:schemaLocation="https://jakarta.ee/xml/ns/persistence https://jakarta.ee/xml/ns/persistence/persistence_3_0.xsd"
             version="3.0">
  <persistence-unit name="demo">
    <jta-data-source>java:app/jdbc/demo</jta-data-source>
    <properties>
      <!-- GlassFish keeps the in-memory database across a redeploy, so each deployment drops it first. -->
      <property name="jakarta.persistence.schema-generation.database.action" value="drop-and-create"/>
      <property name="hibernate.hbm_xml_files" value="META-INF/on-hibernate.xml"/>
    </properties>
  </persistence-unit>
</persistence>
