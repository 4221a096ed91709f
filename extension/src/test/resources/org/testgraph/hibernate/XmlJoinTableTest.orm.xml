<?xml version="1.0" encoding="UTF-8"?>
<entity-mappings xmlns="https://jakarta.ee/xml/ns/persistence/orm" version="3.1">
  <entity class="org.testgraph.hibernate.XmlJoinTableTest$Car" name="Car" access="FIELD">
    <attributes>
      <id name="id"/>
      <many-to-one name="garage">
        <join-table name="parked">
          <join-column name="car_id"/>
          <inverse-join-column name="garage_id"/>
        </join-table>
      </many-to-one>
    </attributes>
  </entity>
</entity-mappings>
