<?xml version="1.0" encoding="UTF-8"?>
<!--
  Adds PDF targets to the build of httpd's manual. They take the place of latex-en.

  Copy this file to docs/manual/build/, and add one line to build.xml there, beside the other imports:

    <import file="manual-pdf.xml" />

  These properties can be set with -D:

    pdf.lang      The language for the target pdf-book.
    pdf.dir       The release's folder. It is docs/pdf by default, which "clean" does not reach.
    pdf.options   More options for the command, as they would be typed after it.
    pdf.command   The command, if manual-pdf is not on the PATH.

  httpd's build carries Ant 1.6.5, so this file uses nothing newer.
-->
<project name="manual-pdf">

  <property name="pdf.lang" value="en" />
  <property name="pdf.dir" location="../../pdf" />
  <property name="pdf.options" value="" />
  <property name="pdf.command" value="manual-pdf" />

  <!-- On Windows, npm installs the command as a batch file, which only cmd can start. -->
  <condition property="pdf.executable" value="cmd"><os family="windows" /></condition>
  <condition property="pdf.prefix" value="/c call &quot;${pdf.command}&quot;"><os family="windows" /></condition>
  <property name="pdf.executable" value="${pdf.command}" />
  <property name="pdf.prefix" value="" />

  <!-- Stops the build with advice if the command cannot be run. -->
  <target name="-pdf-command">
    <exec executable="${pdf.executable}" failifexecutionfails="false"
          resultproperty="pdf.status" outputproperty="pdf.version">
      <arg line="${pdf.prefix} --version" />
    </exec>
    <condition property="pdf.installed"><equals arg1="${pdf.status}" arg2="0" /></condition>
    <fail unless="pdf.installed">The command "${pdf.command}" cannot be run.
Install Node 24 or later, and then run these in a clone of manual-pdf:

    npm pack
    npm install --global --ignore-scripts ./manual-pdf-*.tgz

If it is installed but not on the PATH, name it with -Dpdf.command=FILE.</fail>
  </target>

  <!-- Runs one of the commands on the manual. An exit code other than 0 fails the build. -->
  <macrodef name="pdf.run">
    <attribute name="command" />
    <attribute name="output" />
    <sequential>
      <exec executable="${pdf.executable}" failonerror="true" taskname="manual-pdf">
        <arg line="${pdf.prefix} @{command} --root" />
        <arg file=".." />
        <arg value="--output" />
        <arg file="@{output}" />
        <arg line="${pdf.options}" />
      </exec>
    </sequential>
  </macrodef>

  <!-- A book goes to _dist, where httpd's build puts its other packages for download. -->
  <macrodef name="pdf.book">
    <attribute name="lang" />
    <sequential>
      <mkdir dir="../_dist" />
      <pdf.run command="book --lang @{lang}" output="../_dist" />
    </sequential>
  </macrodef>

  <target name="pdf-release" depends="-pdf-command"
          description="- publishes every book and document as PDF, in docs/pdf or -Dpdf.dir">
    <pdf.run command="release" output="${pdf.dir}" />
  </target>

  <target name="pdf-book" depends="-pdf-command"
          description="- builds the PDF book of any language, named by -Dpdf.lang">
    <pdf.book lang="${pdf.lang}" />
  </target>

  <target name="pdf-da" depends="-pdf-command" description="- builds the Danish PDF book">
    <pdf.book lang="da" />
  </target>
  <target name="pdf-de" depends="-pdf-command" description="- builds the German PDF book">
    <pdf.book lang="de" />
  </target>
  <target name="pdf-en" depends="-pdf-command" description="- builds the English PDF book">
    <pdf.book lang="en" />
  </target>
  <target name="pdf-es" depends="-pdf-command" description="- builds the Spanish PDF book">
    <pdf.book lang="es" />
  </target>
  <target name="pdf-fr" depends="-pdf-command" description="- builds the French PDF book">
    <pdf.book lang="fr" />
  </target>
  <target name="pdf-ja" depends="-pdf-command" description="- builds the Japanese PDF book">
    <pdf.book lang="ja" />
  </target>
  <target name="pdf-ko" depends="-pdf-command" description="- builds the Korean PDF book">
    <pdf.book lang="ko" />
  </target>
  <target name="pdf-pt-br" depends="-pdf-command" description="- builds the Portuguese PDF book">
    <pdf.book lang="pt-br" />
  </target>
  <target name="pdf-ru" depends="-pdf-command" description="- builds the Russian PDF book">
    <pdf.book lang="ru" />
  </target>
  <target name="pdf-tr" depends="-pdf-command" description="- builds the Turkish PDF book">
    <pdf.book lang="tr" />
  </target>
  <target name="pdf-zh-cn" depends="-pdf-command" description="- builds the Simplified Chinese PDF book">
    <pdf.book lang="zh-cn" />
  </target>

</project>
