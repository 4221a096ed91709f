<arquillian xmlns="http://jboss.org/schema/arquillian">
  <container qualifier="wildfly" default="true">
    <configuration>
      <property name="jbossHome">target/wildfly-39.0.1.Final</property>
    </configuration>
  </container>
</arquillian>
