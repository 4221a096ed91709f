<?xml version="1.0" encoding="UTF-8"?>
<!-- Lets the example take from the local repository what the build has already fetched. -->
<settings>
  <profiles>
    <profile>
      <id>already-fetched</id>
      <repositories>
        <repository>
          <id>already-fetched</id>
          <url>@localRepositoryUrl@</url>
          <releases><checksumPolicy>ignore</checksumPolicy></releases>
          <snapshots><enabled>false</enabled></snapshots>
        </repository>
      </repositories>
      <pluginRepositories>
        <pluginRepository>
          <id>already-fetched</id>
          <url>@localRepositoryUrl@</url>
          <releases><checksumPolicy>ignore</checksumPolicy></releases>
          <snapshots><enabled>false</enabled></snapshots>
        </pluginRepository>
      </pluginRepositories>
    </profile>
  </profiles>
  <activeProfiles>
    <activeProfile>already-fetched</activeProfile>
  </activeProfiles>
</settings>
