<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.testgraph</groupId>
    <artifactId>testgraph-demo-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>testgraph-demo</artifactId>
  <packaging>ear</packaging>
  <name>TestGraph demo: EAR</name>

  <dependencies>
    <dependency><groupId>org.testgraph</groupId><artifactId>testgraph</artifactId></dependency>
    <dependency>
      <groupId>org.testgraph</groupId><artifactId>testgraph-demo-domain</artifactId><version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.testgraph</groupId><artifactId>testgraph-demo-ejb</artifactId>
      <version>${project.version}</version><type>ejb</type>
    </dependency>
    <dependency>
      <groupId>org.testgraph</groupId><artifactId>testgraph-demo-web</artifactId>
      <version>${project.version}</version><type>war</type>
    </dependency>
    <!-- Payara and WildFly have no Derby of their own. -->
    <dependency><groupId>org.apache.derby</groupId><artifactId>derby</artifactId></dependency>
    <dependency><groupId>org.apache.derby</groupId><artifactId>derbytools</artifactId></dependency>
  </dependencies>

  <build>
    <finalName>demo</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-ear-plugin</artifactId>
        <configuration>
          <version>10</version>
          <defaultLibBundleDir>lib</defaultLibBundleDir>
          <outputFileNameMapping>@{artifactId}@.@{extension}@</outputFileNameMapping>
          <modules>
            <webModule>
              <groupId>org.testgraph</groupId>
              <artifactId>testgraph-demo-web</artifactId>
              <contextRoot>/demo</contextRoot>
            </webModule>
          </modules>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
