<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.testgraph</groupId>
    <artifactId>testgraph-demo-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>testgraph-demo-server</artifactId>
  <packaging>jar</packaging>
  <name>TestGraph demo: server set-up</name>

  <properties>
    <demo.port>8080</demo.port>
  </properties>

  <dependencies>
    <!-- Only so that the EAR is built first. -->
    <dependency>
      <groupId>org.testgraph</groupId>
      <artifactId>testgraph-demo</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>provided</scope>
      <exclusions>
        <exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>demo</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-dependency-plugin</artifactId>
            <executions>
              <execution>
                <phase>prepare-package</phase>
                <goals><goal>copy</goal></goals>
                <configuration>
                  <artifactItems>
                    <artifactItem>
                      <groupId>org.glassfish.main.extras</groupId>
                      <artifactId>glassfish-embedded-all</artifactId>
                      <version>${glassfish-embedded.version}</version>
                      <destFileName>glassfish.jar</destFileName>
                    </artifactItem>
                  </artifactItems>
                  <outputDirectory>${project.build.directory}</outputDirectory>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <executions>
              <execution>
                <id>run-the-demo</id>
                <phase>package</phase>
                <goals><goal>java</goal></goals>
                <configuration>
                  <mainClass>org.testgraph.demo.server.DemoServer</mainClass>
                  <arguments>
                    <argument>${project.build.directory}/glassfish.jar</argument>
                    <argument>${project.basedir}/../ear/target/demo.ear</argument>
                    <argument>${demo.port}</argument>
                  </arguments>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
