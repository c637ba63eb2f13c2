// yargs 17.7 has this method, and @types/yargs lacks it.
import "yargs";

declare module "yargs" {
  interface Argv<T> {
    usageConfiguration(configuration: { "hide-types": boolean }): Argv<T>;
  }
}
