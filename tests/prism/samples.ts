/** A XAML catalog. Its body starts on line 2. */
export const xaml = (body: string, root = 'ModuleCatalog') =>
  `<${root} xmlns="http://prismlibrary.com" xmlns:x="http://schemas.microsoft.com/winfx/2006/xaml" xmlns:sys="clr-namespace:System;assembly=mscorlib" xmlns:shop="clr-namespace:Shop.Parts;assembly=Shop">\n${body}\n</${root}>`

/** An App.config. Its body starts on line 2. */
export const config = (body: string) => `<configuration>\n${body}\n</configuration>`

export const shopXaml = xaml(`<ModuleInfoGroup Ref="Shop.xap">
  <ModuleInfo ModuleName="Orders" ModuleType="Shop.OrdersModule, Shop, Version=2.1.0.7, Culture=neutral">
    <ModuleInfo.DependsOn>
      <sys:String>Café €</sys:String>
    </ModuleInfo.DependsOn>
  </ModuleInfo>
  <ModuleInfo ModuleName="Café €" ModuleType="{x:Type shop:CafeModule}" Roles="Admin" />
</ModuleInfoGroup>
<ModuleInfo Ref="Reports.dll" ModuleType="Shop.Reports, Reports, Version=1.0.*" InitializationMode="OnDemand" />`)

export const shopConfig = config(`<configSections>
  <section name="modules" type="Prism.Modularity.ModulesConfigurationSection, Prism.Wpf" />
</configSections>
<modules>
  <module assemblyFile="Shop.dll" moduleType="Shop.OrdersModule, Shop, Version=2.1.0.7" moduleName="Orders">
    <dependencies><dependency moduleName="Café €" /></dependencies>
  </module>
  <module assemblyFile="Shop.dll" moduleType="Shop.Parts.CafeModule, Shop" moduleName="Café €" startupLoaded="True" />
  <module assemblyFile="Reports.dll" moduleType="Shop.Reports, Reports, Version=1.0.*" startupLoaded="false" />
</modules>`)

const source = (...names: string[]) => names.map((name) => `export const ${name} = { start() {} }\n`).join('')

/** The code that both catalogs lead to by default. */
export const shopCode = { 'Shop.js': source('OrdersModule', 'CafeModule'), 'Reports.js': source('Reports') }
