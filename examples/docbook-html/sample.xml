<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd">
<book lang="en">
  <bookinfo>
    <title>Trees on Frames</title>
    <subtitle>A short guide to pleaching</subtitle>
    <corpauthor>The gardeners</corpauthor>
    <abstract><para>How to grow a hedge on stilts.</para></abstract>
  </bookinfo>
  <chapter id="planting">
    <title>Planting</title>
    <para>
      Choose <emphasis>supple</emphasis> trees<indexterm><primary>trees</primary><secondary>choice of</secondary></indexterm>
      from <xref linkend="spacing"/>.<footnote><para>Beech will do, but it is <quote>slow</quote>.</para></footnote>
      Then go on to <xref linkend="tying"/>, with these at hand:
      <itemizedlist>
        <listitem><para>canes;</para></listitem>
        <listitem><para>twine from <ulink url="https://example.org/twine">any <link linkend="tying">soft</link> fibre</ulink>.</para></listitem>
      </itemizedlist>
    </para>
    <table id="spacing">
      <title>Spacing in metres</title>
      <tgroup cols="3">
        <colspec colname="tree"/><colspec colname="least"/><colspec colname="most"/>
        <thead>
          <row><entry morerows="1">Tree</entry><entry namest="least" nameend="most">Spacing</entry></row>
          <row><entry>Least</entry><entry>Most</entry></row>
        </thead>
        <tbody>
          <row><entry>Hornbeam</entry><entry>1.5</entry><entry>2.0</entry></row>
          <row><entry>Lime</entry><entry>2.0</entry><entry>3.0</entry></row>
        </tbody>
      </tgroup>
    </table>
    <section id="tying">
      <title>Tying in</title>
      <procedure>
        <step><para>Bend each shoot to the nearest cane.</para></step>
        <step><para>Cut back what faces forwards.</para></step>
      </procedure>
      <warning><para>Wire cuts into the bark.</para></warning>
      <example>
        <title>A plan</title>
        <programlisting>
tiers = 4 <co id="tiers"/>
gap &lt; 0.5
</programlisting>
        <calloutlist><callout arearefs="tiers"><para>Counted from the lowest.</para></callout></calloutlist>
      </example>
    </section>
  </chapter>
  <appendix>
    <title>Tools</title>
    <refentry id="trellis">
      <refmeta><refentrytitle>trellis</refentrytitle><manvolnum>1</manvolnum></refmeta>
      <refnamediv><refname>trellis</refname><refpurpose>lay out a frame</refpurpose></refnamediv>
      <refsynopsisdiv>
        <cmdsynopsis>
          <command>trellis</command>
          <group><arg choice="plain">--flat</arg><arg choice="plain">--arch</arg></group>
          <arg choice="req" rep="repeat"><replaceable>plan</replaceable></arg>
        </cmdsynopsis>
        <funcsynopsis>
          <funcprototype>
            <funcdef>int <function>tiers</function></funcdef>
            <paramdef>double <parameter>height</parameter></paramdef>
            <varargs/>
          </funcprototype>
        </funcsynopsis>
      </refsynopsisdiv>
      <refsect1>
        <title>Options</title>
        <variablelist>
          <varlistentry><term><option>--arch</option></term><listitem><para>Join two rows overhead.</para></listitem></varlistentry>
        </variablelist>
      </refsect1>
    </refentry>
  </appendix>
</book>
