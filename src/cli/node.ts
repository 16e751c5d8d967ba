/** `pleach/node`: what the library needs in order to see files as the command does. */
export { fileResolver, systemCatalogs } from './files/resolver.js';
