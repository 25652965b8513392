import { joinBridge } from './join-bridge.ts';

// This host is only embedded by a site that is on. Visited by itself, it is still off.
if (window.parent !== window) joinBridge();
