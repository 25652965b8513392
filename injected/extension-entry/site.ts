import { joinBridge } from './join-bridge.ts';

joinBridge();
